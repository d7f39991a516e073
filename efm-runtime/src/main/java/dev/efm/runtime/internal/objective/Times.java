package dev.efm.runtime.internal.objective;

/**
 * The global times of one example. It lies in a sampler's step from {@code start} to {@code end}: elements due by the
 * end are present, and those due after the start have just been inserted. Within that step it jumps from s to t.
 *
 * @param grid the number of steps of the sampler, or 0 when insertion times are continuous
 * @param from s
 * @param stops the times between s and t at which a semigroup target stops, evenly spaced in warped time
 * @param to t, which is s on the diagonal
 */
public record Times(int grid, double start, double end, double from, double[] stops, double to) {
    /** Returns times with no stops. */
    public static Times of(int grid, double start, double end, double from, double to) {
        return new Times(grid, start, end, from, new double[0], to);
    }

    boolean isDiagonal() {
        return from == to;
    }
}
