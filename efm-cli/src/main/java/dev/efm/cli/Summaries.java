package dev.efm.cli;

import dev.efm.api.data.Verdict;
import dev.efm.runtime.job.Step;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lines that close a sampling run. */
final class Summaries {
    private static final int MOST_SHARES = 6;

    private Summaries() {}

    static String ofSamples(Drawn drawn, @Nullable String output) {
        Map<Verdict, Long> verdicts = drawn.verdicts();
        long whole = verdicts.getOrDefault(Verdict.VALID, 0L);
        long fragmented = verdicts.getOrDefault(Verdict.FRAGMENTED, 0L);
        long flawed = verdicts.getOrDefault(Verdict.FLAWED, 0L);
        long invalid = verdicts.getOrDefault(Verdict.INVALID, 0L);
        return "drew " + (whole + fragmented + flawed + invalid) + ": " + (whole + fragmented) + " valid"
                + (fragmented > 0 ? " (" + fragmented + " of them disconnected), " : ", ")
                + (flawed > 0 ? flawed + " flawed, " : "") + invalid
                + " invalid; wrote " + drawn.written()
                + (output == null ? "" : " to " + output);
    }

    static String ofPlan(List<Step> plan, int calls) {
        List<String> shares = plan.stream()
                .filter(step -> step.inserted() > 0)
                .map(step -> String.format(Locale.ROOT, "%.0f%%", 100 * step.inserted()))
                .toList();
        return plan.size() + (plan.size() == 1 ? " step, " : " steps, ") + shares.size() + " with insertions ("
                + String.join(", ", shares.subList(0, Math.min(MOST_SHARES, shares.size())))
                + (shares.size() > MOST_SHARES ? ", ..." : "")
                + "); at most " + calls + " network calls a sample";
    }
}
