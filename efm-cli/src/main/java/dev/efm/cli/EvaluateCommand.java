package dev.efm.cli;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code efm evaluate}. */
@Command(name = "evaluate", description = "Score a model's samples against real data.", sortOptions = false)
final class EvaluateCommand extends DrawingCommand {
    private static final int MOST_SAMPLES = 1_000_000;

    @Option(
            names = "--reference",
            required = true,
            paramLabel = "FILE",
            description = "Real data that the model was not trained on.")
    private Path reference = Path.of("");

    @Option(names = "--train", paramLabel = "FILE", description = "The training data, for novelty.")
    private List<Path> training = new ArrayList<>();

    @Option(
            names = "-n",
            paramLabel = "N",
            description = "How many samples to draw (default: 10000), unless the reference decides that.")
    private int count = 10_000;

    @Option(names = "--samples", paramLabel = "FILE", description = "Score this file, and draw nothing.")
    private @Nullable Path samples;

    @Option(
            names = "--asked",
            paramLabel = "N",
            description = "How many were drawn for --samples; those not in it count as invalid.")
    private @Nullable Integer asked;

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    private int unreadable;

    @Override
    String memoryAdvice() {
        return "lower -n, " + super.memoryAdvice();
    }

    @Override
    int run(Efm efm, Console console) throws IOException {
        if (asked != null && samples == null) {
            throw new UserException("--asked goes with --samples; use -n to say how many to draw");
        }
        if (count < 1 || (asked != null && asked < 1)) {
            throw new UserException("there must be at least one sample to score");
        }
        if (count > MOST_SAMPLES) {
            throw new UserException("scoring holds its samples in memory, so the limit of -n is " + MOST_SAMPLES);
        }
        Map<String, Double> scores;
        try (Model<?> opened = efm.open(model, options.settings())) {
            scores = score(opened, console);
        }
        Map<String, BigDecimal> rounded = new LinkedHashMap<>();
        scores.forEach((name, value) -> rounded.put(name, Double.isFinite(value) ? round(value) : null));
        if (json) {
            console.printJson(rounded);
        } else {
            for (Map.Entry<String, BigDecimal> entry : rounded.entrySet()) {
                console.print(String.format(
                        Locale.ROOT, "%-12s %s", entry.getKey(), Objects.toString(entry.getValue(), "undefined")));
            }
        }
        return 0;
    }

    private static BigDecimal round(double value) {
        return BigDecimal.valueOf(value).setScale(value == Math.rint(value) ? 0 : 3, RoundingMode.HALF_EVEN);
    }

    private <T> Map<String, Double> score(Model<T> opened, Console console) {
        List<T> real = opened.read(reference, console);
        List<T> known = training.stream()
                .flatMap(file -> opened.read(file, console).stream())
                .toList();
        console.countSkipped();
        if (training.isEmpty() && opened.modality().promptsFor(real).isEmpty()) {
            console.note("for novelty, name the training data with --train");
        }
        List<T> drawn = samples == null
                ? opened.sampleFor(sampling(count), real, console)
                : opened.read(samples, countingInvalid(console));
        int total = asked != null ? asked : drawn.size() + unreadable;
        return opened.evaluate(new Evaluation<>(drawn, total, real, known), console);
    }

    /** A record of the samples that cannot be read is an invalid sample, not a fault of the file. */
    private Notices countingInvalid(Console console) {
        return new Notices() {
            @Override
            public void skipped(String place, String reason) {
                unreadable++;
            }

            @Override
            public void note(String message) {
                console.note(message);
            }
        };
    }
}
