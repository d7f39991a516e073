package dev.efm.text.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest implements Notices {
    @TempDir
    Path directory;

    private final List<String> skips = new ArrayList<>();

    @Override
    public void skipped(String place, String reason) {
        skips.add(place.substring(place.lastIndexOf(':') + 1) + " " + reason);
    }

    @Override
    public void note(String message) {}

    private List<String> read(Path file, Map<String, String> settings) {
        List<String> texts = new ArrayList<>();
        TextReader.read(file, new Settings(settings), this, texts::add);
        return texts;
    }

    private List<String> read(String name, String content) throws IOException {
        return read(Files.writeString(directory.resolve(name), content), Map.of());
    }

    private static byte[] written(String format, List<String> texts) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TextWriter writer = new TextWriter(format, bytes)) {
            for (String text : texts) {
                writer.write(text);
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void linesAreTrimmedAndProseThatLooksLikeAnotherFormatStaysProse() throws IOException {
        assertThat(read("a.txt", "\uFEFF one \r\n\r\n# two\n{three}")).containsExactly("one", "# two", "{three}");
        assertThat(read("b.txt", "> he said\nand left .\n")).containsExactly("> he said", "and left .");
    }

    @Test
    void jsonLinesGiveTheirFieldAndBadRecordsAreReportedByLine() throws IOException {
        String records =
                "{\"text\": \"a\\nb\", \"id\": 1}\n\"plain\"\n{\"body\": \"c\"}\n{\"text\": \"d\"} x\n{\"text\": \"e\"}\n";

        assertThat(read("records", records)).containsExactly("a\nb", "plain", "e");
        assertThat(skips)
                .satisfiesExactly(
                        skip -> assertThat(skip).startsWith("3 ").contains("text.field", "body"),
                        skip -> assertThat(skip).startsWith("4 ").contains("JSON"));
        assertThat(read(
                        Files.writeString(directory.resolve("b.jsonl"), "{\"body\": \"c\"}"),
                        Map.of("text.field", "body")))
                .containsExactly("c");
    }

    @Test
    void fastaRecordsAreJoinedAndAnEmptyOneIsReported() throws IOException {
        assertThat(read("proteins", ">p1 first\nMKV\nLA A\n;note\n>p2\n>p3\nGG*\n"))
                .containsExactly("MKVLAA", "GG*");
        assertThat(skips).containsExactly("5 its text is empty");
    }

    @Test
    void aTableAndAnEmptyFileAreRefused() {
        assertThatThrownBy(() -> read("a.csv", "id,text\n1,a\n"))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("text.format=lines");
        assertThatThrownBy(() -> read("a.txt", "\n \n"))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("a.txt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"txt", "jsonl", "fasta"})
    void whatIsWrittenReadsBackThroughGzip(String format) throws IOException {
        List<String> texts = List.of("MKV".repeat(50), "\"é\\$0");
        Path file = directory.resolve("out." + format + ".gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(written(format, texts));
        }

        assertThat(read(file, Map.of())).isEqualTo(texts);
    }

    @Test
    void aSampleNeverBecomesTwoRecords() throws IOException {
        assertThat(written("txt", List.of("a\r\nb")))
                .asString(StandardCharsets.UTF_8)
                .isEqualTo("a b\n");
        assertThatThrownBy(() -> written("fasta", List.of("A\n>B")))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("sample 1");
    }
}
