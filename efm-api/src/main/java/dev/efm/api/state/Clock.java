package dev.efm.api.state;

/**
 * The window of global time in which an element is denoised. Its local time is (t − start) / (end − start).
 *
 * @param start the insertion time
 * @param end when the element is clean: 1, unless it finishes early
 */
public record Clock(double start, double end) {
    /** The clock of a given element, which stands at 1 from the start. */
    public static final Clock GIVEN = new Clock(0, 0);

    /** Checks that the window lies in [0, 1]. */
    public Clock {
        if (!(0 <= start && start <= end && end <= 1)) {
            throw new IllegalArgumentException("a clock needs 0 <= start <= end <= 1, not " + start + ".." + end);
        }
    }

    /** Returns the local time, in [0, 1], at a global time. */
    public double local(double time) {
        return time >= end ? 1 : Math.max(0, (time - start) / (end - start));
    }

    /** Returns the derivative of the local time: from the right, or from the left at the end of all time. */
    public double rate(double time) {
        boolean runs = start < end && time >= start && (time < end || end == 1);
        return runs ? 1 / (end - start) : 0;
    }
}
