package dev.efm.text.score;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.sdk.metric.Sizes;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The metrics of generated text. */
public final class TextScores {
    private static final Setting<String> MODEL =
            Setting.text("text.lm", "", "A causal language model in ONNX, such as GPT-2, for generative perplexity.");
    private static final Setting<String> TOKENIZER = Setting.text(
            "text.lm-tokenizer",
            "",
            "Its tokenizer.json, or a directory with vocab.json and merges.txt, if not beside it.");
    private static final Setting<Integer> CONTEXT = Setting.integer(
            "text.lm-context", 1024, 1, 1 << 16, "The most tokens that the language model reads at once.");

    /** The settings that it reads. */
    public static final List<Setting<?>> SETTINGS = List.of(MODEL, TOKENIZER, CONTEXT);

    private TextScores() {}

    /**
     * Returns the scores, in a fixed order.
     *
     * @param samples the tokens of each sample
     * @param reference the tokens of each real example
     */
    public static Map<String, Double> of(
            Evaluation<String> evaluation,
            List<int[]> samples,
            List<int[]> reference,
            Settings settings,
            Notices notices) {
        Map<String, Double> scores = new LinkedHashMap<>();
        scores.put("samples", (double) evaluation.asked());
        if (settings.get(MODEL).isEmpty()) {
            notices.note("for generative perplexity, name a causal language model with --set text.lm=FILE.onnx");
        } else {
            scores.put("gen_ppl", perplexity(evaluation.samples(), settings));
        }
        scores.put("entropy", mean(samples, TextScores::entropy));
        scores.put("entropy_ref", mean(reference, TextScores::entropy));
        scores.put("length_tv", Sizes.distance(samples, reference, ids -> ids.length));
        scores.put("length", mean(samples, ids -> ids.length));
        scores.put("length_ref", mean(reference, ids -> ids.length));
        scores.put("length_sd", deviation(samples));
        scores.put("length_sd_ref", deviation(reference));
        Set<List<Integer>> distinct = samples.stream().map(TextScores::key).collect(Collectors.toSet());
        scores.put("unique", 100.0 * distinct.size() / samples.size());
        return scores;
    }

    /** Returns the percentage of the distinct samples whose tokens no training sample has. */
    public static double novelty(List<int[]> samples, Stream<int[]> training) {
        Set<List<Integer>> unseen =
                samples.stream().map(TextScores::key).collect(Collectors.toCollection(HashSet::new));
        int distinct = unseen.size();
        training.map(TextScores::key).forEach(unseen::remove);
        return 100.0 * unseen.size() / distinct;
    }

    private static double perplexity(List<String> samples, Settings settings) {
        Path file = path(MODEL, settings);
        Path tokenizer = settings.get(TOKENIZER).isEmpty()
                ? Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file)
                : path(TOKENIZER, settings);
        try (CausalModel model = new CausalModel(file, tokenizer, settings.get(CONTEXT))) {
            return model.perplexity(samples);
        }
    }

    private static Path path(Setting<String> setting, Settings settings) {
        try {
            return Path.of(settings.get(setting));
        } catch (InvalidPathException e) {
            throw new UserException("setting " + setting.key() + " is not a path: " + e.getReason(), e);
        }
    }

    /** The paper's sample entropy: that of the frequencies of one sample's tokens, in nats. */
    private static double entropy(int[] ids) {
        return Arrays.stream(ids)
                .boxed()
                .collect(Collectors.groupingBy(id -> id, Collectors.counting()))
                .values()
                .stream()
                .mapToDouble(count -> (double) count / ids.length)
                .map(share -> -share * Math.log(share))
                .sum();
    }

    private static double deviation(List<int[]> texts) {
        double mean = mean(texts, ids -> ids.length);
        return Math.sqrt(mean(texts, ids -> Math.pow(ids.length - mean, 2)));
    }

    private static double mean(List<int[]> texts, ToDoubleFunction<int[]> value) {
        return texts.stream().mapToDouble(value).average().orElse(Double.NaN);
    }

    private static List<Integer> key(int[] ids) {
        return Arrays.stream(ids).boxed().toList();
    }
}
