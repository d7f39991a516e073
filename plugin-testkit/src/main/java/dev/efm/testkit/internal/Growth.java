package dev.efm.testkit.internal;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One training example on its way in, as an expand operator orders it. No two of its rows or draws are equal. */
public final class Growth {
    /** The global time of every state here, which is early enough for any schedule to be inserting. */
    public static final double TIME = 0.125;

    private final ExpandOperator operator;
    private final Space space;
    private final Datum example;
    private final RandomGenerator random;
    private final int[] order;

    public Growth(ExpandOperator operator, Space space, Datum example, Settings settings, RandomGenerator random) {
        this.operator = operator;
        this.space = space;
        this.example = example;
        this.random = random;
        this.order = operator.insertionOrder(example, settings, random);
        require(
                Arrays.stream(order).allMatch(i -> i >= 0 && i < example.size() && !example.isGiven(i))
                        && Arrays.stream(order).distinct().count() == order.length,
                "insertionOrder gave %s for %d elements, of which %s are given. List each element that is not given"
                        + " once: the k-th takes the k-th insertion time.",
                order,
                example.size(),
                IntStream.range(0, example.size()).filter(example::isGiven).toArray());
    }

    public Datum example() {
        return example;
    }

    /** Returns the elements that are inserted, first to last. */
    public int[] order() {
        return order.clone();
    }

    /** Returns the elements that are present after so many insertions, in the example's order. */
    public int[] present(int insertions) {
        return IntStream.range(0, example.size())
                .filter(i -> Arrays.stream(order, insertions, order.length).noneMatch(later -> later == i))
                .toArray();
    }

    /** Returns the state that sampling begins with, if the example is its prompt. */
    public State start() {
        return operator.begin(State.start(space, example), prior());
    }

    /** Returns the state after so many insertions. Each element has a clock of its own. */
    public State state(int insertions) {
        int[] present = present(insertions);
        List<Clock> clocks = Arrays.stream(present)
                .mapToObj(i -> example.isGiven(i) ? Clock.GIVEN : new Clock(TIME * i / example.size(), 1))
                .toList();
        Map<Part, float[]> values = new EnumMap<>(Part.class);
        space.parts().forEach(part -> values.put(part, prior().draw(part, part.rows(present.length))));
        return State.clean(space, start().source(), present, clocks, TIME).moved(values, TIME);
    }

    /** Returns how many of some insertions the training side assigns to each slot of a state. */
    public int[] counts(State state, int from, int to) {
        boolean[] open = operator.openSlots(state);
        require(
                open.length == state.size() + 1,
                "openSlots gave %d entries for %d elements. A state of n elements has n + 1 slots.",
                open.length,
                state.size());
        int[] counts = new int[open.length];
        for (int absent : Arrays.copyOfRange(order, from, to)) {
            int slot = operator.slotOf(state, absent);
            require(
                    slot >= 0 && slot < open.length && open[slot],
                    "slotOf puts element %d in slot %d of the elements %s, whose open slots are %s. The insertion head"
                            + " would learn to insert where sampling never can.",
                    absent,
                    slot,
                    origins(state),
                    open);
            counts[slot]++;
        }
        return counts;
    }

    public Prior prior() {
        return (part, rows) -> {
            float[] noise = new float[rows * space.channel(part).width()];
            for (int i = 0; i < noise.length; i++) {
                noise[i] = (float) random.nextGaussian();
            }
            return noise;
        };
    }

    /** Returns which element of its source each of a state's is. */
    public static int[] origins(State state) {
        return IntStream.range(0, state.size()).map(state::origin).toArray();
    }

    /** Returns the rows of a part. */
    public static List<List<Float>> rows(float[] values, int width) {
        return IntStream.range(0, values.length / width)
                .mapToObj(row -> IntStream.range(row * width, (row + 1) * width)
                        .mapToObj(i -> values[i])
                        .toList())
                .toList();
    }

    /** Returns the rows of a state's part. */
    public static List<List<Float>> rows(State state, Part part) {
        return rows(state.values(part), state.space().channel(part).width());
    }

    /** Returns where each element of a state stands in a later one, or −1 if its values are not there. */
    public static int[] places(State before, State after) {
        return rows(before, Part.ELEMENTS).stream()
                .mapToInt(rows(after, Part.ELEMENTS)::indexOf)
                .toArray();
    }
}
