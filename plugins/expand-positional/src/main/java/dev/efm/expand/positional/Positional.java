package dev.efm.expand.positional;

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import dev.efm.sdk.random.Permutations;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The paper's discrete expand operator. A sequence of d elements has d + 1 gaps, and gap i takes ℓᵢ new ones:
 *
 * <pre>E(x) = ε^ℓ₁ ⊕ x¹ ⊕ ε^ℓ₂ ⊕ x² ⊕ ... ⊕ xᵈ ⊕ ε^ℓ₍d+1₎</pre>
 *
 * <p>Each element of an example has an insertion time of its own, so those present are a random subsequence.
 */
public final class Positional implements ExpandOperator {
    @Override
    public String name() {
        return "positional";
    }

    @Override
    public String description() {
        return "Inserts new elements into any gap of a sequence, or only into a template's blanks.";
    }

    @Override
    public boolean[] openSlots(State state) {
        return state.openGaps();
    }

    @Override
    public State expand(State state, int[] counts, Prior prior) {
        int[] previous = new int[state.size() + Arrays.stream(counts).sum()];
        Arrays.fill(previous, Placement.NEW);
        int place = 0;
        for (int element = 0; element < state.size(); element++) {
            place += counts[element];
            previous[place++] = element;
        }
        return state.insert(Placement.of(previous), prior);
    }

    @Override
    public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
        int[] free = IntStream.range(0, example.size())
                .filter(i -> !example.isGiven(i))
                .toArray();
        return Arrays.stream(Permutations.random(free.length, random))
                .map(i -> free[i])
                .toArray();
    }

    @Override
    public int slotOf(State partial, int absent) {
        int gap = 0;
        while (gap < partial.size() && partial.origin(gap) < absent) {
            gap++;
        }
        return gap;
    }
}
