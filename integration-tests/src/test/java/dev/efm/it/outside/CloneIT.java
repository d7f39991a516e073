package dev.efm.it.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The README's first command, in a fresh clone of what is committed. It builds, and installs nothing. */
@DisabledOnOs(OS.WINDOWS)
class CloneIT {
    @Test
    void aCloneBuildsAndRunsTheMainJobThroughASymlink(@TempDir Path directory) throws IOException {
        assumeTrue(Files.exists(Maven.CHECKOUT.resolve(".git")), "this is no git checkout");
        assumeTrue(
                Run.of(directory, Map.of(), List.of("sh", "-c", "command -v git"))
                                .code()
                        == 0,
                "there is no git");
        Path clone = directory.resolve("a clone");
        Run.of(directory, Map.of(), List.of("git", "clone", "-q", Maven.CHECKOUT.toString(), clone.toString()))
                .succeeds();
        Path link = Files.createSymbolicLink(directory.resolve("efm"), clone.resolve("efm"));
        Map<String, String> variables =
                Map.of("PATH", Maven.HOME.resolve("bin") + File.pathSeparator + System.getenv("PATH"));

        Run first = Distribution.run(link, directory, variables, "sample qm9 -n 1000 -o molecules.smi");
        assertThat(first.succeeds().err()).contains("building");
        assertThat(Files.readAllLines(directory.resolve("molecules.smi"))).hasSizeGreaterThan(900);
        assertThat(Distribution.run(link, directory, variables, "--version"))
                .isEqualTo(new Run(0, "efm " + Maven.VERSION + "\n", ""));
    }
}
