package dev.efm.runtime.internal.training;

import java.io.Serializable;

/** One worker's part of a batch: every {@code count}th example, so that each worker gets the whole range of times. */
public record Share(int index, int count) implements Serializable {
    static final Share WHOLE = new Share(0, 1);

    /** Returns how many examples of a batch are this worker's. */
    int of(int batch) {
        return (batch - index + count - 1) / count;
    }

    /** Returns the place in the batch of this worker's kth example. */
    int place(int k) {
        return index + k * count;
    }
}
