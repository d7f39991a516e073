package dev.efm.api.tensor;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The extent of one axis: a fixed factor times any named extents that are known only when a graph runs.
 *
 * @param factor the fixed part, at least 1
 * @param names the dynamic parts, sorted
 */
public record Dim(int factor, List<String> names) {
    /** The extent 1, which broadcasts. */
    public static final Dim ONE = of(1);

    /** Checks the factor and sorts the names. */
    public Dim {
        if (factor < 1) {
            throw new IllegalArgumentException("an axis needs an extent of at least 1, not " + factor);
        }
        names = names.stream().sorted().toList();
    }

    /** Returns a fixed extent. */
    public static Dim of(int extent) {
        return new Dim(extent, List.of());
    }

    /** Returns a dynamic extent. Some input of the graph must have an axis that is exactly this. */
    public static Dim named(String name) {
        return new Dim(1, List.of(name));
    }

    /** Returns whether the extent is known before the graph runs. */
    public boolean isFixed() {
        return names.isEmpty();
    }

    /** Returns the extent, which must be fixed. */
    public int extent() {
        if (!isFixed()) {
            throw new IllegalArgumentException("the axis " + this + " is dynamic, and a fixed one is needed here");
        }
        return factor;
    }

    /** Returns the extent, given the value of each name. */
    public int resolve(Map<String, Integer> extents) {
        int extent = factor;
        for (String name : names) {
            extent = Math.multiplyExact(extent, Objects.requireNonNull(extents.get(name), name));
        }
        return extent;
    }

    /** Returns the product of two extents. */
    public Dim times(Dim other) {
        return new Dim(
                Math.multiplyExact(factor, other.factor),
                Stream.concat(names.stream(), other.names.stream()).toList());
    }

    @Override
    public String toString() {
        if (isFixed()) {
            return Integer.toString(factor);
        }
        return (factor == 1 ? "" : factor + "*") + String.join("*", names);
    }
}
