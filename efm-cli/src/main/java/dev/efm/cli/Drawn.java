package dev.efm.cli;

import dev.efm.api.data.Verdict;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * Internal: the account of some sampling.
 *
 * @param verdicts how many of those drawn had each verdict
 */
public record Drawn(Map<Verdict, Long> verdicts, long written) implements Serializable {
    public static final Drawn NOTHING = new Drawn(Map.of(), 0);

    public Drawn plus(Drawn other) {
        Map<Verdict, Long> sum = new HashMap<>(verdicts);
        other.verdicts.forEach((verdict, count) -> sum.merge(verdict, count, Long::sum));
        return new Drawn(sum, written + other.written);
    }
}
