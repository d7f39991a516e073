package dev.efm.api.data;

import java.util.Map;
import java.util.function.Consumer;

/**
 * Learns what a model must know of its data from samples that go by one at a time, and keeps none of them.
 *
 * @param <T> a sample as users hold it
 */
public interface Survey<T> extends Consumer<T> {
    /** Returns what {@link dev.efm.api.plugin.Modality#describe} would for the samples so far. */
    Map<String, String> description();
}
