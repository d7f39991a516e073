package dev.efm.api.data;

import java.io.Closeable;
import java.io.IOException;

/**
 * Takes samples for one output.
 *
 * @param <T> a sample as users hold it
 */
public interface Sink<T> extends Closeable {
    /** Writes the next sample, valid or not. */
    void write(T sample) throws IOException;

    /**
     * Writes the sample that has a number in its run, counted from 0. A format that names its records names them by
     * this, so that a record is the same in whichever part of a run's output it is written.
     */
    default void write(long number, T sample) throws IOException {
        write(sample);
    }
}
