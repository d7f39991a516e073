package dev.efm.testkit.internal;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Failures that say what happened, and which rule it breaks. */
public final class Checks {
    private Checks() {}

    /** Fails with a message, in which arrays print their entries. */
    public static void require(boolean holds, String message, Object... values) {
        if (!holds) {
            throw failure(message, values);
        }
    }

    /** Returns the error of {@link #require}. */
    public static AssertionError failure(String message, Object... values) {
        return new AssertionError(String.format(
                Locale.ROOT, message, Arrays.stream(values).map(Checks::show).toArray()));
    }

    private static Object show(Object value) {
        if (!value.getClass().isArray()) {
            return value;
        }
        String nested = Arrays.deepToString(new Object[] {value});
        return nested.substring(1, nested.length() - 1);
    }

    /** Returns the largest difference between entries, which is NaN if any is, or if the lengths differ. */
    public static double gap(float[] first, float[] second) {
        return first.length != second.length
                ? Double.NaN
                : IntStream.range(0, first.length)
                        .mapToDouble(i -> Math.abs(first[i] - second[i]))
                        .max()
                        .orElse(0);
    }

    /** Returns whether entries agree to a tolerance that is relative for large ones. */
    public static boolean near(float[] actual, float[] expected, double tolerance) {
        return gap(actual, expected) <= tolerance * Math.max(1, gap(expected, new float[expected.length]));
    }
}
