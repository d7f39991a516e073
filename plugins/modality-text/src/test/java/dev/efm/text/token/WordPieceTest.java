package dev.efm.text.token;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected tokens are those of Hugging Face tokenizers 0.23.3. */
class WordPieceTest {
    private static final Vocabulary SMALL = new Vocabulary(List.of(
            "[UNK] [SEP] [CLS] the cat ##s un ##aff ##able ##a cafe Cafe café , . $ 5 中 文 ' t don οδοσ i".split(" ")));

    private static String tokens(Tokenizer tokenizer, String text) {
        return Arrays.stream(tokenizer.encode(text))
                .mapToObj(tokenizer.vocabulary()::token)
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "The cats, unaffable.|the cat ##s , un ##aff ##able .|[UNK] cat ##s , un ##aff ##able .",
                "Café café|cafe cafe|[UNK] café",
                "$5\u00a0don't|$ 5 don ' t|$ 5 don ' t",
                "中文cat|中 文 cat|中 文 cat",
                "ca\u200bt\u0007s|cat ##s|cat ##s",
                "catz the|[UNK] the|[UNK] the",
                "cat[SEP]the|cat [SEP] the|cat [SEP] the",
                "ΟΔΟΣ İ|οδοσ i|[UNK] [UNK]"
            })
    void aTextIsCutAsBertCutsIt(String text, String uncased, String cased) {
        assertThat(tokens(new WordPiece(SMALL, true), text)).isEqualTo(uncased);
        assertThat(tokens(new WordPiece(SMALL, false), text)).isEqualTo(cased);
    }

    @Test
    void aWordOfOverAHundredCharactersIsUnknown() {
        WordPiece tokenizer = new WordPiece(SMALL, true);

        assertThat(tokenizer.encode("cat" + "a".repeat(97))).hasSize(98);
        assertThat(tokens(tokenizer, "cat" + "a".repeat(98))).isEqualTo("[UNK]");
    }

    @Test
    void decodingJoinsPiecesAndSpacesWords() {
        WordPiece tokenizer = new WordPiece(SMALL, true);

        assertThat(tokenizer.decode(tokenizer.encode("The cats,  unaffable."))).isEqualTo("the cats , unaffable .");
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "EFM_DATA", matches = ".+")
    void bertsVocabularyGivesHuggingFacesIdsOnEveryTestSentence() throws Exception {
        Path data = Path.of(System.getenv("EFM_DATA"), "lm1b");
        WordPiece tokenizer = new WordPiece(Vocabulary.read(data.resolve("bert-base-uncased-vocab.txt")), true);
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(data.resolve("test.txt.gz")))) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .forEach(line -> digest.update(
                            (Arrays.toString(tokenizer.encode(line)) + "\n").getBytes(StandardCharsets.UTF_8)));
        }

        // Of str(encode(line, add_special_tokens=False).ids) + "\n" in Python, over all 12,061 lines.
        assertThat(HexFormat.of().formatHex(digest.digest()))
                .isEqualTo("6937f795482c374138810e303b1f1854c2ae5bbf9c985b2cfe76f2cbffde1a2d");
    }

    @Test
    void aVocabularyFileKeepsItsLineNumbersAndRefusesATable(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("vocab.txt"), "\uFEFF[UNK]\r\n\r\ncat\r\n\r\n");
        assertThat(Vocabulary.read(file).tokens()).containsExactly("[UNK]", "", "cat");

        Files.writeString(file, "the\ncat 12\n");
        assertThatThrownBy(() -> Vocabulary.read(file))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("vocab.txt:2");
    }

    @Test
    void aLearnedVocabularyHasCommonWordsWholeAndSpellsRareOnesBySharedPieces() {
        Map<String, Long> counts = new HashMap<>(Map.of("walk", 900L, "talk", 800L, "mark", 700L));
        List.of("walking", "talking", "marking").forEach(word -> counts.put(word, 5L));
        Vocabulary learned = WordPieceLearner.learn(counts, List.of(Vocabulary.UNKNOWN), 21);
        WordPiece tokenizer = new WordPiece(learned, true);

        assertThat(learned.size()).isLessThanOrEqualTo(21);
        assertThat(tokens(tokenizer, "walk talk mark tawk")).isEqualTo("walk talk mark [UNK]");
        assertThat(tokenizer.decode(tokenizer.encode("talking tankard"))).isEqualTo("talking [UNK]");
        assertThat(tokenizer.decode(tokenizer.encode("taking"))).isEqualTo("taking");
    }

    @Test
    void charactersAreCodePointsAndAnUnknownOneIsNamed() {
        Characters tokenizer = new Characters(new Vocabulary(List.of("a", " ", "😀")));

        assertThat(tokenizer.encode("a 😀")).containsExactly(0, 1, 2);
        assertThatThrownBy(() -> tokenizer.encode("ab"))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("b");
    }
}
