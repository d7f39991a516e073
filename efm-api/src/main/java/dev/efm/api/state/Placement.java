package dev.efm.api.state;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where an expansion puts things: the paper's embedding matrix E, and the places left for noise.
 *
 * @param previous for each element of the expanded state, its position before the expansion, or {@link #NEW}
 * @param planned for each element that is new, which planned element of the source it is, or {@link #NEW}
 */
public record Placement(int[] previous, int[] planned) {
    /** Stands for an element that did not exist before. */
    public static final int NEW = -1;

    /** Checks that both describe the same elements. */
    public Placement {
        if (previous.length != planned.length) {
            throw new IllegalArgumentException(previous.length + " places, but " + planned.length + " plans");
        }
    }

    /** Returns a placement whose new elements are not planned. */
    public static Placement of(int[] previous) {
        int[] planned = new int[previous.length];
        Arrays.fill(planned, NEW);
        return new Placement(previous, planned);
    }

    /** Returns the placement that puts {@code count} new elements after {@code size} old ones. */
    public static Placement append(int size, int count) {
        return of(IntStream.range(0, size + count).map(i -> i < size ? i : NEW).toArray());
    }
}
