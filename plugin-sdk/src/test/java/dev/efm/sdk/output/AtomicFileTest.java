package dev.efm.sdk.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.efm.api.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
    @TempDir
    Path directory;

    @Test
    void aWriteThatFailsLeavesThePreviousFileAndNothingElse() throws IOException {
        Path file = Files.writeString(directory.resolve("out"), "old");

        assertThatThrownBy(() -> AtomicFile.write(file, out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("the disk fell out");
                }))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll(file.toString(), "fell out");
        assertThat(file).hasContent("old");
        assertThat(directory.toFile().list()).containsExactly("out");
    }

    @Test
    void aLinkStaysALinkAndAPrivateFilePrivate() throws IOException {
        assumeTrue(directory.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path file = Files.writeString(directory.resolve("x".repeat(250)), "old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(directory.resolve("link"), file);

        AtomicFile.checkWritable(link);
        AtomicFile.write(link, out -> out.write('n'));

        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("n");
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void onlyTheDraftsOfDeadWritersOfThatFileAreSweptAway() throws IOException {
        String living = ".out." + ProcessHandle.current().pid() + "-1f.tmp";
        for (String name : List.of(living, ".out.999999999-1f.tmp", ".other.999999999-1f.tmp", ".out.mine.tmp")) {
            Files.createFile(directory.resolve(name));
        }

        AtomicFile.checkWritable(directory.resolve("out"));

        assertThat(directory.toFile().list())
                .containsExactlyInAnyOrder(living, ".other.999999999-1f.tmp", ".out.mine.tmp");
    }
}
