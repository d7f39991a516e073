package dev.efm.expand.concat;

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Concatenation: E(x, ε) = Cat(x, ε). The elements present are always a prefix of the sample. */
public class Concat implements ExpandOperator {
    @Override
    public String name() {
        return "concat";
    }

    @Override
    public String description() {
        return "Appends new elements at the end.";
    }

    @Override
    public boolean[] openSlots(State state) {
        boolean[] open = new boolean[state.size() + 1];
        open[state.size()] = state.openGaps()[state.size()];
        return open;
    }

    @Override
    public State expand(State state, int[] counts, Prior prior) {
        return state.insert(Placement.append(state.size(), counts[state.size()]), prior);
    }

    @Override
    public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
        return IntStream.range(0, example.size())
                .filter(i -> !example.isGiven(i))
                .toArray();
    }

    @Override
    public int slotOf(State partial, int absent) {
        return partial.size();
    }
}
