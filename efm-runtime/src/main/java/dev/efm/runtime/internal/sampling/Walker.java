package dev.efm.runtime.internal.sampling;

import dev.efm.api.state.State;
import java.util.random.RandomGenerator;

/**
 * One sample on its way.
 *
 * @param random its own stream, so that its draws depend on nothing else
 * @param least the least final size
 * @param most the greatest
 */
public record Walker(State state, RandomGenerator random, int least, int most) {
    Walker at(State next) {
        return new Walker(next, random, least, most);
    }
}
