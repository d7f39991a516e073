package dev.efm.text.score;

import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Program;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.metric.Scorers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A user's causal language model in ONNX, with GPT-2's convention: {@code input_ids} [B, T], and if it asks for them
 * {@code attention_mask} and {@code position_ids}, give {@code logits} [B, T, V] for each next token.
 */
final class CausalModel implements AutoCloseable {
    private static final String IDS = "input_ids";
    private static final String MASK = "attention_mask";
    private static final String POSITIONS = "position_ids";
    private static final String LOGITS = "logits";

    private final Path file;
    private final BytePairs tokenizer;
    private final int context;
    private final Program program;

    private record Score(double surprise, int tokens) {}

    /** Opens a model that reads at most {@code context} tokens at once. */
    CausalModel(Path file, Path tokenizerSource, int context) {
        if (!Files.isRegularFile(file)) {
            throw new UserException("cannot read " + file + ", the language model: there is no such file");
        }
        this.file = file;
        this.tokenizer = BytePairs.read(tokenizerSource);
        this.context = context;
        this.program = Scorers.engine(CausalModel.class.getClassLoader(), "generative perplexity")
                .open(file);
        Set<String> inputs = new TreeSet<>(program.inputs());
        if (!inputs.contains(IDS) || !Set.of(IDS, MASK, POSITIONS).containsAll(inputs)) {
            program.close();
            throw new UserException(file + " takes " + Line.quote(String.join(", ", inputs))
                    + ", but a language model must take " + IDS + ", and at most " + MASK + " and " + POSITIONS
                    + " besides; export it without past key values");
        }
    }

    /** Returns exp of the mean surprise of all tokens. Each text follows an end-of-text mark, so its first counts too. */
    double perplexity(List<String> texts) {
        List<Score> scores = texts.parallelStream().map(this::score).toList();
        return Math.exp(scores.stream().mapToDouble(Score::surprise).sum()
                / scores.stream().mapToLong(Score::tokens).sum());
    }

    /** A text runs alone, with no padding. One that outgrows the context is scored in consecutive windows. */
    private Score score(String text) {
        int[] ids = IntStream.concat(
                        IntStream.of(tokenizer.id(BytePairs.END_OF_TEXT)), Arrays.stream(tokenizer.encode(text)))
                .toArray();
        double surprise = 0;
        for (int from = 0; from < ids.length - 1; from += context) {
            int length = Math.min(context, ids.length - 1 - from);
            Array logits = logits(Arrays.copyOfRange(ids, from, from + length));
            for (int i = 0; i < length; i++) {
                surprise += surprise(logits, i, ids[from + i + 1]);
            }
        }
        return new Score(surprise, ids.length - 1);
    }

    private Array logits(int[] ids) {
        int length = ids.length;
        Array logits;
        try {
            logits = program.run(Map.of(
                            IDS, Array.ofIndices(ids, 1, length),
                            MASK,
                                    Array.ofIndices(
                                            IntStream.generate(() -> 1)
                                                    .limit(length)
                                                    .toArray(),
                                            1,
                                            length),
                            POSITIONS,
                                    Array.ofIndices(IntStream.range(0, length).toArray(), 1, length)))
                    .get(LOGITS);
        } catch (IllegalArgumentException e) {
            throw new UserException(
                    file + " cannot score " + length + " tokens; check its tokenizer and text.lm-context: "
                            + e.getMessage(),
                    e);
        }
        if (logits == null
                || logits.isIndices()
                || logits.shape().length != 3
                || logits.extent(0) != 1
                || logits.extent(1) != length) {
            throw new UserException(file + " must give " + LOGITS + " [batch, tokens, vocabulary]");
        }
        return logits;
    }

    /** Returns −log softmax(row)[next]. */
    private double surprise(Array logits, int row, int next) {
        int width = logits.extent(2);
        if (next >= width) {
            throw new UserException(file + " scores " + width + " tokens, but its tokenizer has the token " + next);
        }
        float[] values = logits.floats();
        double top = IntStream.range(row * width, (row + 1) * width)
                .mapToDouble(i -> values[i])
                .max()
                .orElseThrow();
        double sum = IntStream.range(row * width, (row + 1) * width)
                .mapToDouble(i -> Math.exp(values[i] - top))
                .sum();
        return top + Math.log(sum) - values[row * width + next];
    }

    @Override
    public void close() {
        program.close();
    }
}
