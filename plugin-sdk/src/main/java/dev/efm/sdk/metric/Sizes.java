package dev.efm.sdk.metric;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;

/** Compares the sizes of generated and real samples. */
public final class Sizes {
    private Sizes() {}

    /** Returns the total-variation distance between two histograms of sizes, from 0 to 1; NaN if one is empty. */
    public static <T> double distance(List<T> first, List<T> second, ToIntFunction<T> size) {
        if (first.isEmpty() || second.isEmpty()) {
            return Double.NaN;
        }
        Map<Integer, Double> excess = new TreeMap<>();
        first.forEach(sample -> excess.merge(size.applyAsInt(sample), 1.0 / first.size(), Double::sum));
        second.forEach(sample -> excess.merge(size.applyAsInt(sample), -1.0 / second.size(), Double::sum));
        return excess.values().stream().mapToDouble(Math::abs).sum() / 2;
    }
}
