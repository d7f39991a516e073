package dev.efm.api.plugin;

import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * The paper's expand operator E: it places new elements among the old. For training it also answers the inverse: which
 * element of an example takes each insertion time, and which slot each absent one belongs to.
 *
 * <p>Slots are described at {@link State}. An operator must copy old elements unchanged, and its placements must
 * compose: growing in two steps puts things where growing in one would.
 */
public interface ExpandOperator extends Plugin {
    /**
     * Checks that the operator can grow states of a space.
     *
     * @throws UserException saying what it needs, if it cannot
     */
    default void check(Space space) {}

    /** Returns the operator for one model, if its settings bear on how it expands. */
    default ExpandOperator configured(Settings settings, Interpolant.Course course) {
        return this;
    }

    /** Returns a state at time 0 with the planned elements that {@link #insertionOrder} leaves out. */
    default State begin(State given, Prior prior) {
        return given;
    }

    /**
     * Returns x₀ of a training state, for an operator that starts an element somewhere other than at its noise.
     *
     * @param clean the elements that are present, with their clean values and their clocks
     */
    default Map<Part, float[]> anchor(State clean, Map<Part, float[]> noise) {
        return noise;
    }

    /** Returns which of the state's n + 1 slots can take new elements. */
    boolean[] openSlots(State state);

    /**
     * Grows a state, usually through {@link State#insert}.
     *
     * @param counts how many elements join at each slot; 0 at closed ones, and within the size limit in total
     */
    State expand(State state, int[] counts, Prior prior);

    /**
     * Returns the elements of an example that are not given, in the order in which they are inserted: the k-th takes
     * the k-th smallest insertion time. Any that it leaves out are present from time 0, as {@link #begin} places them.
     */
    int[] insertionOrder(Datum example, Settings settings, RandomGenerator random);

    /**
     * Returns the slot of a partial state through which an absent element of its example will arrive.
     *
     * @param partial the elements of {@link State#source()} that are present, in the example's order
     * @param absent an element of the example that is not among them
     */
    int slotOf(State partial, int absent);

    /** Returns the clock of an example's element, given its insertion time. */
    default Clock clock(Datum example, int element, double inserted, Settings settings) {
        return new Clock(inserted, 1);
    }

    /** Returns the schedule that the operator grows by, given the interpolant's. */
    default Interpolant.Schedule schedule(Interpolant.Schedule offered) {
        return offered;
    }
}
