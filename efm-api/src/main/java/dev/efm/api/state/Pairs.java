package dev.efm.api.state;

/**
 * Numbers the unordered pairs of elements as (0,1), (0,2), (1,2), (0,3), ... Each pair is kept once, and appending an
 * element appends its pairs.
 */
public final class Pairs {
    private Pairs() {}

    /** Returns the number of pairs among {@code size} elements. */
    public static int count(int size) {
        return size * (size - 1) / 2;
    }

    /** Returns the number of the pair of two different elements, given in either order. */
    public static int index(int i, int j) {
        return count(Math.max(i, j)) + Math.min(i, j);
    }
}
