package dev.efm.runtime.job;

import dev.efm.api.Internal;
import java.util.List;

/**
 * The provenance of one training run that a model went through.
 *
 * @param objective what it minimised
 * @param distilled whether it had a frozen teacher
 * @param data the names of its data files
 * @param records how many examples those held
 * @param fingerprint the SHA-256 of those examples, and of the teacher's weights
 * @param steps its optimiser steps
 * @param examples the examples that it saw
 * @param seconds its wall-clock time
 * @param machine the engine, threads, system and Java version
 * @param date the day that it ended, in UTC
 */
public record Stage(
        String objective,
        boolean distilled,
        List<String> data,
        int records,
        String fingerprint,
        long steps,
        long examples,
        double seconds,
        String machine,
        String date) {
    /** Only the runtime makes one, so that a release can add components. */
    @Internal
    public Stage {}
}
