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
}
