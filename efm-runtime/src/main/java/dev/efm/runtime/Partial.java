package dev.efm.runtime;

import dev.efm.api.state.State;
import dev.efm.runtime.job.Sampling;
import java.util.List;
import java.util.stream.Stream;

/**
 * One sample stopped at a time s, from which any number of completions can be drawn: the paper's stochastic flow map.
 * Completions differ by what is inserted after s, so they are all alike once s is past the insertion cutoff.
 *
 * @param <T> a sample as users hold it
 */
public final class Partial<T> {
    private final Model<T> model;
    private final List<T> given;
    private final State state;

    Partial(Model<T> model, List<T> given, State state) {
        this.given = given;
        this.model = model;
        this.state = state;
    }

    /** Returns the state x at s, with its clocks. */
    public State state() {
        return state;
    }

    /** Draws completions. The request's steps cover the time from s to 1. */
    public Stream<T> complete(Sampling sampling) {
        return model.grow(sampling, List.of(state), given);
    }
}
