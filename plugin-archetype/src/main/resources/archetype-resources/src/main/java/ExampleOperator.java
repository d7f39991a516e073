package ${package};

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** An operator to start from. If you rename the class, rename it in META-INF/services too. */
public final class ExampleOperator implements ExpandOperator {
    @Override
    public String name() {
        return "example";
    }

    @Override
    public String description() {
        return "Grows a sequence at its end.";
    }

    /** Sampling: where can a state grow? Its n elements have n + 1 slots, here read as the gaps. */
    @Override
    public boolean[] openSlots(State state) {
        boolean[] open = new boolean[state.size() + 1];
        open[state.size()] = true;
        return open;
    }

    /** Sampling: where do the new elements go? State.insert copies the old ones and draws the noise. */
    @Override
    public State expand(State state, int[] counts, Prior prior) {
        return state.insert(Placement.append(state.size(), counts[state.size()]), prior);
    }

    /** Training: in which order do an example's elements arrive? */
    @Override
    public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
        return IntStream.range(0, example.size())
                .filter(element -> !example.isGiven(element))
                .toArray();
    }

    /** Training: through which slot will an absent element arrive? */
    @Override
    public int slotOf(State partial, int absent) {
        return partial.size();
    }
}
