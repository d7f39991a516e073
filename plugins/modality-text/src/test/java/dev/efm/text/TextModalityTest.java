package dev.efm.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Recipe;
import dev.efm.api.plugin.Domain;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextModalityTest {
    private static final List<String> PROSE = List.of("The cat sat on the mat.", "A dog sat on the cat.");

    private final TextModality modality = new TextModality();

    private static Settings settings(String text) {
        return new Settings(Recipe.parse("", "", text.replace(' ', '\n')).settings());
    }

    private Domain<String> domain(List<String> data, String settings) {
        return modality.domain(modality.describe(data, settings(settings)), settings(settings));
    }

    /** Writes given tokens as they are, hidden ones as _, and an open gap between given tokens as |. */
    private static String layout(Datum datum) {
        StringBuilder text = new StringBuilder();
        int gap = 0;
        for (int i = 0; i < datum.size(); i++) {
            text.append(datum.isGiven(i) ? (datum.isClosed(gap++) ? "g" : "|g") : "_");
        }
        return text + (datum.isClosed(gap) ? "" : "|");
    }

    @Test
    void proseGetsWordsAndNamesGetCharacters() {
        Domain<String> prose = domain(PROSE, "");
        Domain<String> names = domain(List.of("Ann Lee", "Bo"), "");

        assertThat(prose.encode(PROSE.get(0)).size()).isEqualTo(7);
        assertThat(prose.decode(prose.encode(PROSE.get(0)))).isEqualTo("the cat sat on the mat .");
        assertThat(names.space().limit()).isEqualTo(7);
        assertThat(names.decode(names.encode("Bo Ann"))).isEqualTo("Bo Ann");
    }

    @Test
    void anOverLongSampleIsRefusedWithItsLength() {
        assertThatThrownBy(() -> domain(PROSE, "text.max-length=5").encode(PROSE.get(0)))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll("7 tokens", "text.max-length");
    }

    @Test
    void packingFillsWholeBlocksThatClsOpens(@TempDir Path directory) throws IOException {
        Path vocabulary = Files.write(directory.resolve("vocab.txt"), List.of("[UNK]", "[CLS]", "[SEP]", "a", "b"));
        Settings packed =
                settings("text.pack=true text.max-length=4").with(Map.of("text.vocabulary", vocabulary.toString()));
        List<String> data = List.of("a b a b", "b", "a a");
        Domain<String> domain = modality.domain(modality.describe(data, packed), packed);
        List<String> blocks = new ArrayList<>();

        data.stream().map(domain::encode).forEach(domain.regroup(block -> blocks.add(domain.decode(block))));

        assertThat(blocks).containsExactly("[CLS] a b a", "[CLS] b [SEP] b", "[CLS] [SEP] a a");
    }

    @Test
    void aTemplateOpensOnlyItsBlanks() {
        Domain<String> domain = domain(PROSE, "");

        assertThat(layout(domain.prompt("___ cat sat _____ mat."))).isEqualTo("|gg|gg");
        assertThat(layout(domain.prompt("the ___"))).isEqualTo("g|");
    }

    @ParameterizedTest
    @CsvSource({
        "the cat, expand=positional, no blank",
        "the zebra ___, expand=positional, zebra",
        "the cat ___ sat, text.max-length=3, no room",
        "the ___ sat, expand=concat, left to right"
    })
    void aTemplateThatCannotBeFilledIsRefused(String template, String settings, String cause) {
        assertThatThrownBy(() -> domain(PROSE, settings).prompt(template))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({"positional, g*(_+\\|g+)*(_+\\|)?, true", "concat, g*_+\\|, false"})
    void aTrainingTemplateOpensJustTheGapsThatHideWholeWords(String operator, String form, boolean inner) {
        Domain<String> domain = domain(PROSE, "text.template-share=1 expand=" + operator);
        Datum example = domain.encode("the cat sat on tag mat");
        RandomGenerator random = new SplittableRandom(1);
        List<String> layouts = Stream.generate(() -> layout(domain.augment(example, random)))
                .limit(200)
                .toList();

        assertThat(example.size()).as("tag is spelled in three pieces").isEqualTo(8);
        assertThat(layouts).allMatch(layout -> layout.matches(form) && layout.contains("_"));
        assertThat(layouts)
                .allMatch(layout -> layout.replace("|", "").substring(4, 7).matches("ggg|___"));
        assertThat(layouts.stream().anyMatch(layout -> layout.contains("|g"))).isEqualTo(inner);
    }

    @ParameterizedTest
    @CsvSource({"tokens, [null]", "tokens, null", "counts, [1]", "counts, null", "limit, 0", "tokenizer, bytes"})
    void aDamagedVocabularyIsRefused(String key, String value) {
        Map<String, String> description = new HashMap<>(modality.describe(PROSE, Settings.DEFAULTS));
        description.put(key, value);

        assertThatThrownBy(() -> modality.domain(description, Settings.DEFAULTS))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void theScoresOfAFewSamplesAreThoseWorkedOutOnPaper() {
        List<String> training = List.of("aab", "b");
        Evaluation<String> evaluation = new Evaluation<>(
                List.of("ab", "ab", "aab", "b"),
                4,
                List.of("aa", "abab"),
                training,
                modality.describe(training, Settings.DEFAULTS));

        Map<String, Double> scores = modality.evaluate(evaluation, Settings.DEFAULTS, Notices.IGNORE);

        double twoToOne = Math.log(3) - 2 * Math.log(2) / 3;
        assertThat(scores.get("entropy")).isCloseTo((2 * Math.log(2) + twoToOne) / 4, within(1e-12));
        assertThat(scores.get("novel")).isCloseTo(100.0 / 3, within(1e-12));
        assertThat(scores)
                .containsAllEntriesOf(Map.of(
                        "length_tv", 0.5, "length", 2.0, "length_ref", 3.0, "length_sd_ref", 1.0, "unique", 75.0));
    }
}
