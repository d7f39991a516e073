package dev.efm.api.state;

/**
 * What one row holds.
 *
 * @param categorical whether clean values are classes, which are one-hot in a state, and not real vectors
 * @param width the number of classes, or the length of a vector
 */
public record Channel(boolean categorical, int width) {
    /** Checks the width. */
    public Channel {
        if (width < 1) {
            throw new IllegalArgumentException("a channel needs a width of at least 1, not " + width);
        }
    }

    /** Returns a channel of one class among {@code count}. */
    public static Channel classes(int count) {
        return new Channel(true, count);
    }

    /** Returns a channel of real vectors. */
    public static Channel real(int width) {
        return new Channel(false, width);
    }
}
