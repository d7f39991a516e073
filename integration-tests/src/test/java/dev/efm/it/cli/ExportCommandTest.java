package dev.efm.it.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.it.rig.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code efm export}. The graphs themselves are checked from Python, by check_export.py. */
class ExportCommandTest {
    @TempDir
    Path directory;

    @Test
    void itWritesPlansAndProvenanceAndLeavesOtherFilesAlone() throws IOException {
        Cli.run(directory, "train points --set train.steps=1 --set train.batch=4 -o @m.efm")
                .succeeds();
        Path out = Files.createDirectory(directory.resolve("out"));
        Files.writeString(out.resolve("notes.txt"), "mine");
        Cli.run(directory, "export @m.efm -o @out --steps 3,7").succeeds();

        assertThat(out.resolve("notes.txt")).hasContent("mine");
        JsonNode about = new ObjectMapper().readTree(out.resolve("export.json").toFile());
        assertThat(about.at("/model/stages/0/steps").asInt()).isEqualTo(1);
        assertThat(about.get("plans").fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("1", "2", "3", "4", "7", "10");
        // The recipe's linear schedule ends at 0.4, so the first third of time inserts 5/6 of the elements.
        assertThat(about.at("/plans/3/0/share").asDouble()).isCloseTo(5.0 / 6, within(1e-9));
        assertThat(about.at("/plans/3/1/share").asDouble()).isEqualTo(1);
        assertThat(about.at("/plans/3/2").has("insertion")).isFalse();
        // What joined at 1/3 is half way along its clock at 2/3.
        assertThat(about.at("/plans/3/2/transport").get("levels/from").get(1).asDouble())
                .isCloseTo(0.5, within(1e-9));
        assertThat(about.at("/graphs").findValuesAsText("meaning"))
                .noneMatch(meaning -> meaning.contains("network's own"));
    }

    @Test
    void itRefusesAFileForADirectoryAndABadStepCount() throws IOException {
        Files.writeString(directory.resolve("taken"), "mine");
        Cli.run(directory, "export qm9 -o @taken").refuses("it is a file");
        assertThat(directory.resolve("taken")).hasContent("mine");
        Cli.run(directory, "export qm9 -o @out --steps 0").refuses("number of steps");
        assertThat(directory.resolve("out")).doesNotExist();
    }
}
