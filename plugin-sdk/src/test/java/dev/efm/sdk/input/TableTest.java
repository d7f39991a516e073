package dev.efm.sdk.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private final Heard heard = new Heard();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,x\na,1.5\nb,1234.5\n",
                "id;x\na;1,5\nb;1.234,5\n",
                "id\tx\na\t1,5\nb\t1\u00a0234,5",
                "id   x\n a  15e-1\n b  1234.5\n",
                "sep=|\nid|x\na|1.5\nb|1234.5\n",
                "\"id\", \"x\"\n\"a\", \"1.5\"\n\"b\", \"1,234.5\"\n",
                "Results for May\n\nid,x\na,1.5\nb,1234.5\n",
                "Results,\n,\nid,x\na,1.5\n,\nb,1234.5\n",
                "```csv\n# note, with a comma\nid,x,\na,１.５,\nb,1234.5,\n```\n"
            })
    void everySpellingOfATableGivesTheSameCells(String text) {
        Table table = Table.open(heard.input(text));
        assertThat(table.header()).containsExactly("id", "x");
        assertThat(table.column("X")).hasValue(1);
        assertThat(table.head()).extracting(row -> row.cell(0)).containsExactly("a", "b");
        assertThat(table.head()).extracting(row -> table.number(row, 1)).containsExactly(1.5, 1234.5);
    }

    @Test
    void aTableWithoutAHeaderKeepsItsFirstRow() {
        Table table = Table.open(heard.input("1,5;2,5\n3,5;4,5\n"));
        assertThat(table.header()).isEmpty();
        assertThat(table.head()).extracting(row -> table.number(row, 1)).containsExactly(2.5, 4.5);
    }

    @Test
    void otherCellsSettleWhatAMarkBeforeThreeDigitsMeans() {
        Table commas = Table.open(heard.input("1,234;0,5;1.234\n"));
        assertThat(commas.number(commas.head().get(0), 0)).isEqualTo(1.234);
        assertThat(commas.number(commas.head().get(0), 2)).isEqualTo(1234);
        Table unsettled = Table.open(heard.input("1,234;5\n"));
        assertThatThrownBy(() -> unsettled.number(unsettled.head().get(0), 0))
                .hasMessageContaining("decimals or thousands");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "1e999", "#DIV/0!", "0x10", "1f", "about 3", "", "1,5"})
    void aCellThatIsNotOneFiniteNumberIsRefused(String cell) {
        Table table = Table.open(heard.input("x,y\n1,2\n3,4\n" + cell + ",5\n"));
        assertThatThrownBy(() -> table.number(table.head().get(2), 0)).isInstanceOf(UserException.class);
    }

    @Test
    void rowsKeepTheirLinesAcrossQuotedBreaksAndStrayQuotes() {
        Table table = Table.open(heard.input("n,name\n1,\"two\nlines\"\n2,\"stray\n3,last\n"));
        assertThat(table.head())
                .containsExactly(
                        new Row(2, List.of("1", "two\nlines")),
                        new Row(4, List.of("2", "\"stray")),
                        new Row(5, List.of("3", "last")));
    }

    @Provide
    Arbitrary<List<String>> texts() {
        return Arbitraries.strings()
                .withChars("ab,;\t\"\n #é")
                .ofMaxLength(8)
                .list()
                .ofMinSize(1)
                .ofMaxSize(250);
    }

    @Provide
    Arbitrary<Character> marks() {
        return Arbitraries.of(',', ';', '\t');
    }

    @Property(tries = 100, seed = "2")
    void whatCommonsCsvWritesIsReadBack(@ForAll("texts") List<String> texts, @ForAll("marks") char mark) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(mark)
                .setQuoteMode(QuoteMode.NON_NUMERIC)
                .get();
        String file = "sep=" + mark + "\n"
                + texts.stream().map(text -> format.format(7, text)).collect(Collectors.joining("\r\n"));
        Table table = Table.open(heard.input(file));
        assertThat(Stream.generate(table::next).takeWhile(Objects::nonNull).map(Row::cells))
                .isEqualTo(
                        texts.stream().map(text -> List.of("7", text.strip())).toList());
    }

    @Test
    void twoStrayQuotesDoNotSwallowTheRowsBetweenThem() {
        Table table = Table.open(heard.input("n,name\n1,\"open\n2,plain\n3,\"open too\n4,\"whole\"\n"));

        assertThat(table.head()).extracting(row -> row.cell(0)).containsExactly("1", "2", "3", "4");
    }

    @Test
    void aRowThatIsLeftOutAsACommentIsMentionedOnce() {
        Table table = Table.open(heard.input("# made in May, 2024\nid,x\na,1\n#1,2\n#2,3\n\"#3\",4\n"));

        assertThat(table.head()).extracting(row -> row.cell(0)).containsExactly("a", "#3");
        assertThat(heard.notes).singleElement().asString().contains("f.txt:4", "quotes");
    }
}
