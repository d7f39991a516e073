package dev.efm.runtime.job;

import dev.efm.api.Internal;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where a training run stands. Counts and times are summed over resumes.
 *
 * @param step the optimiser steps taken
 * @param examples the examples seen
 * @param seconds the wall-clock time spent
 * @param fraction the share of the budget spent, from 0 to 1
 * @param learningRate AdamW's rate at this step
 * @param losses mean losses of an example since the last log entry: {@code loss} and its terms {@code diagonal},
 *     {@code consistency} and {@code insertion}, and {@code validation} where it was measured
 */
public record Progress(
        long step, long examples, double seconds, double fraction, double learningRate, Map<String, Double> losses) {
    /** Copies the losses. */
    @Internal
    public Progress {
        losses = Collections.unmodifiableMap(new TreeMap<>(losses));
    }
}
