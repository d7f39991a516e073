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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

    /** Packs the file again, as a zip tool would, with its entries changed. */
    private String repack(Consumer<Map<String, String>> change) throws IOException {
        Path file = write(ModelFile.FORMAT);
        Map<String, String> entries = new LinkedHashMap<>();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                entries.put(entry.getName(), new String(zip.readAllBytes(), StandardCharsets.ISO_8859_1));
            }
        }
        change.accept(entries);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return file.toString();
    }

    private static void assertRefused(String file, String words) {
        assertThatThrownBy(() -> ModelFile.open(CATALOG, file))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll("m.efm", words);
    }

    @Test
    void aZipThatIsPackedAgainOpensOnlyIfNoEntryChanged() throws IOException {
        assertThat(ModelFile.open(CATALOG, repack(entries -> {})).weights()).hasSize(2);
        assertRefused(repack(entries -> entries.remove("transport.onnx")), "'transport.onnx' was altered");
        assertRefused(repack(entries -> entries.put("insertion.onnx", "x")), "'insertion.onnx' was altered");
        assertRefused(repack(entries -> entries.merge("manifest.json", " ", String::concat)), "'manifest.json' was");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../escape.onnx", "/escape.onnx", "a/../../escape", "..\\escape", "C:escape"})
    void anEntryWithAPathIsRefused(String name) throws IOException {
        assertRefused(repack(entries -> entries.put(name, "x")), "is a path");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "manifest.json | \"format\" : 1 | \"format\" : 4294967297 | newer EFM",
                "manifest.json | \"format\" : 1 | \"format\" : \"one\" | no format version",
                "manifest.json | \"parameters\" : 6 | \"parameters\" : 7 | holds 6 weights",
                "manifest.json | \"recipe\" : \"recipe\" | \"recipe\" : null | holds a null",
                "manifest.json | \"recipe\" : | \"receipt\" : | 'recipe'",
                "checkpoint.json | \"step\":4 | \"step\":-4 | impossible",
                "weights.safetensors | F32 | I32 | not 32-bit floats",
                "weights.safetensors | [2,2] | [2,9] | do not fill the shape",
                "weights.safetensors | [16,24] | [16,96] | cut short",
                "weights.safetensors | `@ | \u00ff\u00ff | not finite",
            })
    void anEditedFileWithForgedChecksumsIsStillChecked(String entry, String old, String edited, String words)
            throws IOException {
        assertRefused(
                repack(entries -> {
                    String before = entries.get(entry);
                    String after = before.replace(old, edited);
                    entries.put(entry, after);
                    entries.compute("checksums.json", (name, sums) -> sums.replace(crc(before), crc(after)));
                }),
                words);
    }

    private static String crc(String entry) {
        CRC32 crc = new CRC32();
        crc.update(entry.getBytes(StandardCharsets.ISO_8859_1));
        return String.valueOf(crc.getValue());
    }

    @Test
    void aFileWithoutItsChecksumsIsRefused() throws IOException {
        assertRefused(repack(entries -> entries.remove("checksums.json")), "no checksums.json");
    }

    @Test
    void noChangeOfOneByteIsReadAsAnotherModel() throws IOException {
        Path file = write(ModelFile.FORMAT);
        byte[] whole = Files.readAllBytes(file);
        ModelFile original = ModelFile.open(CATALOG, file.toString());
        SplittableRandom random = new SplittableRandom(5);
        for (int at = 0; at < whole.length; at++) {
            byte[] bytes = whole.clone();
            bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
            Files.write(file, bytes);
            try {
                assertSame(ModelFile.open(CATALOG, file.toString()), original);
            } catch (UserException e) {
                assertThat(e).hasMessageContaining("m.efm");
            }
        }
    }

    private static void assertSame(ModelFile actual, ModelFile expected) {
        assertThat(actual.info()).isEqualTo(expected.info());
        assertThat(actual.checkpoint().position())
                .isEqualTo(expected.checkpoint().position());
        assertThat(spell(actual)).isEqualTo(spell(expected));
    }

    private static List<String> spell(ModelFile file) {
        List<String> lines = new ArrayList<>();
        for (Map<String, Array> arrays :
                List.of(file.weights(), file.checkpoint().arrays())) {
            new TreeMap<>(arrays).forEach((name, array) -> lines.add(name + array + Arrays.toString(array.floats())));
        }
        file.graphs().forEach((name, bytes) -> lines.add(name + Arrays.toString(bytes)));
        return lines;
    }

    @Property(tries = 60, seed = "8")
    void anyNamesTextsAndFiniteWeightsComeBackBitForBit(
            @ForAll @Size(max = 4) Map<@StringLength(max = 9) String, @StringLength(max = 9) String> texts,
            @ForAll long seed)
            throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Map<String, Array> weights = new TreeMap<>();
        for (String name : texts.keySet()) {
            Array array = Array.zeros(random.ints(random.nextInt(4), 0, 4).toArray());
            for (int i = 0; i < array.length(); i++) {
                // With one bit of its exponent cleared, any pattern is finite.
                array.floats()[i] = Float.intBitsToFloat(random.nextInt() & ~(1 << (23 + random.nextInt(8))));
            }
            weights.put(name, array);
        }
        long count = weights.values().stream().mapToLong(Array::length).sum();
        ModelFile written = new ModelFile(
                new ModelInfo(1, "w", "r", false, count, texts, texts, List.of(), Map.of()),
                weights,
                Map.of("transport", new byte[random.nextInt(99)]),
                new Checkpoint(
                        new Checkpoint.Position(random.nextLong(1L << 60), 0, random.nextDouble(), List.of()),
                        weights));
        Path file = Files.createTempFile("model", ".efm");
        try {
            written.write(file);

            assertSame(ModelFile.open(CATALOG, file.toString()), written);
        } finally {
            Files.delete(file);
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
