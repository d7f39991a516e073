package dev.efm.runtime.internal.archive;

import dev.efm.api.tensor.Array;
import dev.efm.runtime.job.Progress;
import java.util.List;
import java.util.Map;

/**
 * What a run needs to go on, besides the averaged weights of its model file.
 *
 * @param arrays the current weights and the optimiser's moments
 */
public record Checkpoint(Position position, Map<String, Array> arrays) {
    /**
     * How far a run has come.
     *
     * @param step the batches drawn
     * @param updates the steps that changed the weights: all but those with a non-finite gradient
     */
    public record Position(long step, long updates, double seconds, List<Progress> log) {
        /** Checks the counts, and copies the log. */
        public Position {
            if (updates < 0 || step < updates || !(seconds >= 0)) {
                throw new IllegalArgumentException("its counts of steps and seconds are impossible");
            }
            log = List.copyOf(log);
        }
    }
}
