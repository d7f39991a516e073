package dev.efm.text.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.engine.onnx.OnnxEngine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PerplexityTest {
    private static final int VOCABULARY = 300;
    private static final Shape TOKENS = Shape.of(Dim.named("batch"), Dim.named("tokens"));

    @TempDir
    Path directory;

    @BeforeEach
    void copyTheTokenizer() throws IOException {
        try (InputStream in = PerplexityTest.class.getResourceAsStream("tokenizer.json")) {
            Files.copy(in, directory.resolve("tokenizer.json"));
        }
    }

    private Path model(Tensor logits) throws IOException {
        return Files.write(
                directory.resolve("model.onnx"), new OnnxEngine().write(new Graph(Map.of("logits", logits))));
    }

    /** At the first two places, a half of the mass goes to "the" after the start, and to " cat" after "the". */
    private Path bigrams() throws IOException {
        Array table = Array.zeros(VOCABULARY, VOCABULARY);
        table.floats()[258] = (float) Math.log(VOCABULARY - 1);
        table.floats()[258 * VOCABULARY + 270] = (float) Math.log(VOCABULARY - 1);
        Tensor places = Tensor.constant(Array.of(new float[] {1, 1, 0, 0}, 4, 1));
        Tensor mask = Tensor.constant(Array.of(new float[] {0, 1}, 2, 1));
        return model(Tensor.constant(table)
                .gather(0, Tensor.indexInput("input_ids", TOKENS))
                .times(places.gather(0, Tensor.indexInput("position_ids", TOKENS)))
                .times(mask.gather(0, Tensor.indexInput("attention_mask", TOKENS))));
    }

    private double perplexity(Path model, int context, String... texts) {
        try (CausalModel opened = new CausalModel(model, directory, context)) {
            return opened.perplexity(List.of(texts));
        }
    }

    /** The ids are those of Hugging Face's byte-level tokenizer on the same file. */
    @Test
    void textsAreCutAsGpt2CutsThemFromEitherKindOfFile() throws IOException {
        JsonNode model = new ObjectMapper()
                .readTree(directory.resolve("tokenizer.json").toFile())
                .path("model");
        Path older = Files.createDirectory(directory.resolve("older"));
        List<String> merges = new ArrayList<>(List.of("#version: 0.2"));
        model.path("merges")
                .forEach(pair ->
                        merges.add(pair.get(0).asText() + " " + pair.get(1).asText()));
        Files.write(older.resolve("merges.txt"), merges);
        Files.writeString(older.resolve("vocab.json"), model.path("vocab").toString());

        for (BytePairs tokenizer : List.of(BytePairs.read(directory), BytePairs.read(older))) {
            assertThat(tokenizer.encode("they didn't eat   that café's 2000 hats!"))
                    .containsExactly(258, 89, 288, 279, 276, 289, 285, 221, 293, 273, 275, 272, 290, 83, 1);
            assertThat(tokenizer.encode(" aaaaa\tthere\n\n😀 "))
                    .containsExactly(268, 259, 65, 198, 258, 283, 199, 199, 173, 254, 247, 223, 221);
        }
    }

    @Test
    void perplexityIsTheGeometricMeanOverAllTokensInAnyWindow() throws IOException {
        Path model = bigrams();

        assertThat(perplexity(model, 4, "the cat")).isCloseTo(2, within(1e-4));
        // The tokens have the chances 1/2, 1/2, 1/300 and 1/598.
        double mixed = Math.pow(2 * 2 * 300 * 598, 0.25);
        assertThat(perplexity(model, 4, "the cat sat", "a")).isCloseTo(mixed, within(1e-3));
        assertThat(perplexity(model, 1, "the cat sat", "a")).isCloseTo(mixed, within(1e-3));
    }

    @Test
    void whatIsNotALanguageModelOrDoesNotFitIsRefused() throws IOException {
        assertRefused(() -> perplexity(bigrams(), 1024, "the cat sat on the mat"), "text.lm-context");
        assertRefused(() -> perplexity(model(Tensor.input("pixels", TOKENS).exp()), 4, "a"), "input_ids");
        assertRefused(
                () -> perplexity(Files.writeString(directory.resolve("x.onnx"), "text"), 4, "a"),
                "x.onnx is not an ONNX model");
        Files.writeString(directory.resolve("tokenizer.json"), "{}");
        assertRefused(() -> perplexity(bigrams(), 4, "a"), "byte-level");
    }

    private static void assertRefused(ThrowingCallable action, String cause) {
        assertThatThrownBy(action).isInstanceOf(UserException.class).hasMessageContaining(cause);
    }
}
