package dev.efm.runtime.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
    private static Map<String, String> read(String extension, String text) throws IOException {
        Path file = Files.createTempFile("settings", "." + extension);
        try {
            return ConfigFile.read(Files.writeString(file, text), Notices.IGNORE);
        } finally {
            Files.delete(file);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '^',
            value = {
                "yaml | a:~  b: 010~c: no",
                "YML | ```yaml~# mine~a.b: '010'~c:\u00a0\"no\" # why~```",
                "yaml | ---~{a: {b: 010}, c: no}",
                "properties | a.b=010~c=no",
                "PROPERTIES | ! mine~a.b = \"010\"~c: 'no'",
            })
    void valuesAreWhatWasTypedLessTheirQuotes(String extension, String text) throws IOException {
        assertThat(read(extension, text.replace("~", "\r\n"))).isEqualTo(Map.of("a.b", "010", "c", "no"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '^',
            value = {
                "yaml | a: 1~b:~c: 2 | :2: b has no value",
                "yaml | a:~  b: 1~a.b: 2 | :3: a.b is given twice",
                "yaml | a: [1, 2] | :1: a needs exactly one value",
                "yaml | a:~\tb: 1 | :2: YAML is indented with spaces",
                "yaml | a=1 | expected lines of 'key: value'",
                "yaml | a: &x {b: *x} | levels of nesting",
                "yaml | a: !!java.io.File x | tag is not allowed",
                "yaml | a: 1~---~b: 2 | another document",
                "properties | a=1~a=2 | a is given twice",
                "properties | a=C:\\temp\\new.txt | write a path with /",
                "properties | a=C:\\users\\me | write a path with /",
            })
    void whatCouldBeMisreadIsRefusedByCause(String extension, String text, String cause) {
        assertThatThrownBy(() -> read(extension, text.replace('~', '\n')))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aValueIsNotHalfRead() {
        assertThat(TrainKeys.STEPS.parse("20_000")).isEqualTo(20_000);
        assertThat(FlowKeys.SURGERY.parse("Yes")).isTrue();
        assertThat(FlowKeys.SURGERY.parse("off")).isFalse();
        for (String text : List.of("1d", "1,5", "NaN", "0x1p3")) {
            assertThatThrownBy(() -> TrainKeys.MINUTES.parse(text)).hasMessageContainingAll("train.minutes", text);
        }
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "a", "b", ": ", "\n", "  ", "- ", "&x ", "*x", "{", "}", "[", "\"", "!", "? ", "=", "\\", "|")
                .list()
                .ofMaxSize(12)
                .map(pieces -> String.join("", pieces));
    }

    @Property(tries = 300, seed = "4")
    void anyTextGivesValuesOrAnErrorThatNamesTheFile(@ForAll("texts") String text, @ForAll boolean isYaml)
            throws IOException {
        try {
            assertThat(read(isYaml ? "yaml" : "properties", text)).doesNotContainValue(null);
        } catch (UserException e) {
            assertThat(e).hasMessageContaining("settings");
        }
    }
}
