package dev.efm.runtime.internal.training;

import java.util.List;
import java.util.Map;

/** Takes the optimiser's steps, in this process or through a {@link Crew}. */
interface Stepper extends AutoCloseable {
    /** Returns the most steps that one call should take. */
    int stride();

    /**
     * Takes a step for each learning rate, given as a share of its peak.
     *
     * @return each step's losses, summed over its examples. They are empty for a step that was left out because its
     *     loss or gradient was not finite.
     */
    List<Map<String, Double>> advance(long first, double[] rateFactors);

    @Override
    void close();
}
