package dev.efm.sdk.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRecordsTest {
    private static List<Line> records(String text, int listDepth) {
        List<Line> records = new ArrayList<>();
        JsonRecords.read(new Heard().input(text), listDepth, records::add);
        return records;
    }

    private static List<String> texts(String text, int listDepth) {
        return records(text, listDepth).stream()
                .map(record -> record.text().replaceAll("\\s", ""))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"a\": [1, 2]}\n{\"a\": \"],\\\"{\"}",
                "// mine\n```json\n{\"a\": [1, 2]},\n\n# next\n{\"a\": \"],\\\"{\"},\n```\n",
                "[{\"a\": [1, 2]}, {\"a\": \"],\\\"{\"}]",
                "[\n  {\n    \"a\": [\n1,\n2]\n  },\n  {\"a\": \"],\\\"{\"},\n]\n",
                "{\n  \"a\": [\n    1, 2\n  ]\n}\n{\n  \"a\": \"],\\\"{\"\n}\n"
            })
    void everyLayoutGivesTheSameRecords(String text) {
        assertThat(texts(text, 2)).containsExactly("{\"a\":[1,2]}", "{\"a\":\"],\\\"{\"}");
    }

    @Test
    void aListIsARecordUnlessItIsDeeperThanRecordsAre() {
        assertThat(texts("[\n [1, 2],\n [3, 4]\n]\n", 2)).containsExactly("[[1,2],[3,4]]");
        assertThat(texts("[[[1, 2]], [[3, 4]]]", 2)).containsExactly("[[1,2]]", "[[3,4]]");
        assertThat(texts("[\"a\", \"b\"]", 0)).containsExactly("\"a\"", "\"b\"");
    }

    @Test
    void aRecordThatIsCutShortCostsNoOther() {
        assertThat(records(" [1,2\n [3]\n {\"a\n [4]\n", 2))
                .containsExactly(new Line(1, "[1,2"), new Line(2, "[3]"), new Line(3, "{\"a"), new Line(4, "[4]"));
    }

    @Test
    void anArrayThatIsCutShortOrEndlessIsAnError() {
        assertThatThrownBy(() -> records("[\n{},\n{},\n", 0)).hasMessageContainingAll("f.txt:1", "never ends");
        assertThatThrownBy(() -> records("{\n" + " 1234567890,\n".repeat(100_000), 0))
                .hasMessageContainingAll("f.txt:1", "limit");
    }

    @Provide
    Arbitrary<List<String>> strings() {
        return Arbitraries.strings()
                .withChars("a[]{},\"\\/#")
                .ofMaxLength(6)
                .map(text -> '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .list()
                .ofMinSize(1)
                .ofMaxSize(6);
    }

    @Property(tries = 200, seed = "3")
    void noStringIsTakenForStructure(@ForAll("strings") List<String> strings, @ForAll boolean isArray) {
        List<String> objects =
                strings.stream().map(text -> "{" + text + ":[" + text + "]}").toList();
        String file = isArray ? "[" + String.join(",", objects) + "]" : String.join("\n", objects);

        assertThat(texts(file, 0)).isEqualTo(objects);
    }
}
