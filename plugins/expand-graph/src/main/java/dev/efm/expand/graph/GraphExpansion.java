package dev.efm.expand.graph;

import dev.efm.api.UserException;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.sdk.random.Permutations;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The graph expand operator. A new node arrives with its whole row of edges, one draw of noise for each unordered pair.
 * A graph has no order, so only the total count matters: slot 0 takes it, and new nodes go last.
 */
public final class GraphExpansion implements ExpandOperator {
    private static final Setting<String> ORDER = Setting.choice(
            "graph.order",
            List.of("prefix", "random"),
            "Whether nodes are inserted in the data's order, or independently as in the paper, which needs an equivariant network.");

    @Override
    public String name() {
        return "graph";
    }

    @Override
    public String description() {
        return "Adds nodes to a graph, each with its row of edges.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(ORDER);
    }

    @Override
    public void check(Space space) {
        if (!space.parts().contains(Part.PAIRS)) {
            throw new UserException("it needs data with edges");
        }
    }

    @Override
    public boolean[] openSlots(State state) {
        boolean[] open = new boolean[state.size() + 1];
        open[0] = true;
        return open;
    }

    @Override
    public State expand(State state, int[] counts, Prior prior) {
        return state.insert(Placement.append(state.size(), counts[0]), prior);
    }

    @Override
    public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
        int[] order = IntStream.range(0, example.size())
                .filter(i -> !example.isGiven(i))
                .toArray();
        return settings.get(ORDER).equals("random")
                ? Arrays.stream(Permutations.random(order.length, random))
                        .map(i -> order[i])
                        .toArray()
                : order;
    }

    @Override
    public int slotOf(State partial, int absent) {
        return 0;
    }
}
