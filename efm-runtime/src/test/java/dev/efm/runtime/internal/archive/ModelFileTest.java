package dev.efm.runtime.internal.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Progress;
import dev.efm.runtime.job.Stage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelFileTest {
    private static final Catalog CATALOG = new Catalog(ModelFileTest.class.getClassLoader(), List.of());

    @TempDir
    Path directory;

    private Path write(int format) {
        Stage stage = new Stage("diagonal", false, List.of("a \"b\".smi"), 3, "ff", 4, 5, 6.5, "machine", "2000-01-01");
        ModelInfo info = new ModelInfo(
                format,
                "test",
                "recipe",
                true,
                6,
                Map.of("k", "v\n"),
                Map.of("atoms", "C Ω"),
                List.of(stage),
                Map.of("expand", "org.example:ends"));
        Checkpoint.Position position =
                new Checkpoint.Position(4, 3, 6.5, List.of(new Progress(4, 5, 6.5, 0.5, 0.1, Map.of("loss", 2.0))));
        Map<String, Array> weights = Map.of(
                "a/b",
                Array.of(new float[] {1, -2, 3.5f, Float.MIN_VALUE}, 2, 2),
                "c",
                Array.of(new float[] {5, 6}, 2));
        Path file = directory.resolve("m.efm");
        new ModelFile(
                        info,
                        weights,
                        Map.of("transport", new byte[] {1, 2}),
                        new Checkpoint(position, Map.of("first/c", Array.zeros(2))))
                .write(file);
        return file;
    }

    @Test
    void everythingThatIsWrittenIsReadBack() {
        ModelFile file = ModelFile.open(CATALOG, write(ModelFile.FORMAT).toString());
        assertThat(file.info().description()).containsEntry("atoms", "C Ω");
        assertThat(file.info().stages().get(0).data()).containsExactly("a \"b\".smi");
        assertThat(file.weights().get("a/b").floats()).containsExactly(1, -2, 3.5f, Float.MIN_VALUE);
        assertThat(file.weights().get("a/b").shape()).containsExactly(2, 2);
        assertThat(file.weights().get("c").floats()).containsExactly(5, 6);
        assertThat(file.graphs().get("transport")).containsExactly(1, 2);
        assertThat(file.checkpoint().position().log().get(0).losses()).containsEntry("loss", 2.0);
        assertThat(directory).isDirectoryNotContaining("glob:**.tmp");
    }

    @Test
    void aNewerFormatIsRefusedByItsVersion() {
        assertThatThrownBy(() ->
                        ModelFile.open(CATALOG, write(ModelFile.FORMAT + 1).toString()))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll("format version 2", "newer EFM");
    }

    @Test
    void aFileThatIsCutShortAnywhereIsRefused() throws IOException {
        Path file = write(ModelFile.FORMAT);
        byte[] whole = Files.readAllBytes(file);
        for (int length = 0; length < whole.length; length += 7) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> ModelFile.open(CATALOG, file.toString()), "%d bytes", length)
                    .isInstanceOf(UserException.class)
                    .hasMessageContaining("m.efm");
        }
    }

    @Test
    void anAlteredWeightIsRefused() throws IOException {
        Path file = write(ModelFile.FORMAT);
        byte[] bytes = Files.readAllBytes(file);
        // 3.5f ends in the bytes 0x60 0x40, and weights are stored without compression.
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("\0\0`@") + 2]++;
        Files.write(file, bytes);
        assertThatThrownBy(() -> ModelFile.open(CATALOG, file.toString()))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("damaged");
    }
}
