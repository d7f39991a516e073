package dev.efm.runtime.job;

import dev.efm.api.Internal;

/**
 * One step of sampling.
 *
 * @param from its start s
 * @param to its end t
 * @param inserted the expected share of a sample's elements that it inserts; the insertion head runs only if positive
 */
public record Step(double from, double to, double inserted) {
    /** Only the runtime makes one, so that a release can add components. */
    @Internal
    public Step {}
}
