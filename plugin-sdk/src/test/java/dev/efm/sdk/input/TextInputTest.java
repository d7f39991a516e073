package dev.efm.sdk.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextInputTest {
    private final Heard heard = new Heard();

    private static List<String> lines(TextInput input) {
        try (input) {
            return Stream.generate(input::next)
                    .takeWhile(Objects::nonNull)
                    .map(Line::text)
                    .toList();
        }
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-8,false", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-32LE,true"})
    void everyUnicodeEncodingAndLineEndGivesTheSameLines(String charset, boolean marked) {
        byte[] bytes =
                ((marked ? "\ufeff" : "") + "café\r\n\nsecond\rthird 碧\nlast").getBytes(Charset.forName(charset));
        assertThat(lines(heard.input(bytes))).containsExactly("café", "", "second", "third 碧", "last");
        assertThat(heard.notes).isEmpty();
    }

    @Test
    void aWindowsCodePageIsReadAndSaidOnce() {
        byte[] bytes = "plain\ncafé\n5 €\n".getBytes(Charset.forName("windows-1252"));
        assertThat(lines(heard.input(bytes))).containsExactly("plain", "café", "5 €");
        assertThat(heard.notes).singleElement().asString().contains("f.txt:2", "Windows-1252");
    }

    @Test
    void everyGzipMemberIsReadEvenFromAStreamThatPauses() throws IOException {
        InputStream joined =
                new SequenceInputStream(new ByteArrayInputStream(gzip("a\n")), new ByteArrayInputStream(gzip("b\n")));
        assertThat(lines(TextInput.of(joined, "pipe", heard))).containsExactly("a", "b");
    }

    @Test
    void truncatedGzipIsAnError() throws IOException {
        byte[] whole = gzip("one\ntwo\nthree\n");
        assertThatThrownBy(() -> lines(heard.input(Arrays.copyOf(whole, whole.length - 10))))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("cut short");
    }

    @Test
    void aDashReadsStandardInput() {
        InputStream original = System.in;
        System.setIn(new ByteArrayInputStream("piped\n".getBytes(StandardCharsets.UTF_8)));
        try {
            assertThat(lines(TextInput.open(Path.of("-"), heard))).containsExactly("piped");
        } finally {
            System.setIn(original);
        }
    }

    @Test
    void whatIsNotATextFileIsRefusedByCause(@TempDir Path folder) throws IOException {
        Map<Path, String> causes = Map.of(
                folder.resolve("absent"),
                "no such file",
                folder,
                "is a directory",
                Files.write(folder.resolve("nothing"), new byte[0]),
                "is empty",
                Files.write(folder.resolve("book"), new byte[] {'P', 'K', 3, 4, 0}),
                "Excel workbook",
                Files.write(folder.resolve("zeros"), new byte[100]),
                "not a text file");
        causes.forEach((file, cause) -> assertThatThrownBy(() -> TextInput.open(file, heard))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll(file.toString(), cause));
    }

    @Test
    void anOverlongLineIsRefusedWithItsPlace() {
        assertThatThrownBy(() -> lines(heard.input("a\n" + "x".repeat(TextInput.MAX_LINE + 1))))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("f.txt:2");
    }

    @ParameterizedTest
    @CsvSource({"a.CSV.gz,csv", "v1.2/data,''", "a.b.smi,smi"})
    void theExtensionIgnoresCaseAndGzip(String name, String extension) {
        try (TextInput input = TextInput.of(new ByteArrayInputStream(new byte[] {'x'}), name, heard)) {
            assertThat(input.extension()).isEqualTo(extension);
        }
    }

    @Test
    void aFileThatIsMostlyUnreadableIsAnErrorButUnfitRecordsAreNot() {
        Tally tally = new Tally(heard.input("x"), "things");
        tally.accept();
        tally.skip(2, "garbled");
        tally.reject(3, "unfit");
        tally.skip(4, "garbled too");
        tally.finish();
        tally.skip(5, "garbled again");
        assertThat(heard.skips).hasSize(4).startsWith("f.txt:2: garbled", "f.txt:3: unfit");
        assertThatThrownBy(tally::finish).hasMessageContainingAll("3 of 5", "line 2: garbled");
    }

    @Property(tries = 200, seed = "1")
    boolean anyBytesGiveLinesWithoutLineEndsOrAUserError(@ForAll byte[] bytes) {
        try {
            return lines(heard.input(bytes)).stream().noneMatch(line -> line.contains("\n") || line.contains("\r"));
        } catch (UserException e) {
            return e.getMessage().contains("f.txt");
        }
    }

    @Test
    void oneStrayByteLeavesTheRestOfItsLineInUtf8() {
        byte[] bytes = "Zo? ça 碧".getBytes(StandardCharsets.UTF_8);
        bytes[2] = (byte) 0xeb;

        assertThat(lines(heard.input(bytes))).containsExactly("Zoë ça 碧");
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1251,Добрый день,true",
        "GBK,你好世界,true",
        "Shift_JIS,カタカナ,true",
        "EUC-KR,안녕하세요,true",
        "windows-1252,“Ação” – Päätös für 5 €,false"
    })
    void aCodePageThatIsNotWesternIsNotTakenForOne(String charset, String text, boolean isGarbled) {
        TextInput input = heard.input(("plain\n" + text).getBytes(Charset.forName(charset)));

        assertThat(input.peek(2)).extracting(Line::isGarbled).containsExactly(false, isGarbled);
        assertThat(input.peek(2).get(1).text().equals(text)).isEqualTo(!isGarbled);
        assertThat(heard.notes).singleElement().asString().contains("f.txt:2", "UTF-8");
    }
}
