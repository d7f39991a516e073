package dev.efm.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import dev.efm.expand.concat.Concat;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each mistake fails the check that is meant for it, with a message that says how to mend it. */
class BrokenOperatorsTest {
    /** A sound operator, which appends and is not registered. */
    private static class Sound extends Concat {}

    private static ExpandOperatorContract contract(ExpandOperator operator) {
        return new ExpandOperatorContract() {
            @Override
            protected ExpandOperator plugin() {
                return operator;
            }
        };
    }

    /** The check passes the sound operator, and fails this one. */
    private static void fails(Consumer<ExpandOperatorContract> check, ExpandOperator broken, String... words) {
        check.accept(contract(new Sound()));
        assertThatThrownBy(() -> check.accept(contract(broken)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(words);
    }

    private static ExpandOperator then(BinaryOperator<State> change) {
        return new Sound() {
            @Override
            public State expand(State state, int[] counts, Prior prior) {
                return change.apply(state, super.expand(state, counts, prior));
            }
        };
    }

    private static ExpandOperator withNoise(UnaryOperator<float[]> change) {
        return new Sound() {
            @Override
            public State expand(State state, int[] counts, Prior prior) {
                return super.expand(state, counts, (part, rows) -> change.apply(prior.draw(part, rows)));
            }
        };
    }

    private static float[] halved(float[] values) {
        float[] result = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> result[i] = values[i] / 2);
        return result;
    }

    private static State halved(State state, Part changed) {
        Map<Part, float[]> values = new EnumMap<>(Part.class);
        state.space().parts().forEach(part -> values.put(part, state.values(part)));
        values.computeIfPresent(changed, (part, rows) -> halved(rows));
        return state.moved(values, state.time());
    }

    @Test
    void rescalingOldElements() {
        fails(
                ExpandOperatorContract::existingElementsAreCopiedUnchanged,
                then((before, after) -> halved(after, Part.ELEMENTS)),
                "changed or lost element 0",
                "State.insert");
    }

    @Test
    void rescalingOldPairs() {
        fails(
                ExpandOperatorContract::existingElementsAreCopiedUnchanged,
                then((before, after) -> halved(after, Part.PAIRS)),
                "changed the pair of the old elements 0 and 1");
    }

    @Test
    void restartingOldClocks() {
        fails(
                ExpandOperatorContract::existingElementsAreCopiedUnchanged,
                then((before, after) ->
                        after.withClocks(Collections.nCopies(after.size(), new Clock(after.time(), 1)))),
                "keeps its values and its clock");
    }

    @Test
    void startingNewElementsAtZero() {
        fails(
                ExpandOperatorContract::newElementsStartAsNoise,
                withNoise(noise -> new float[noise.length]),
                "not fresh noise",
                "from the prior");
    }

    @Test
    void shrinkingTheNoiseInSamplingAlone() {
        fails(
                ExpandOperatorContract::newElementsStartAsNoise,
                withNoise(BrokenOperatorsTest::halved),
                "override anchor()");
    }

    @Test
    void givingNewElementsTheGlobalClock() {
        fails(
                ExpandOperatorContract::newElementsStartWithTheirClocksAtZero,
                then((before, after) -> after.withClocks(IntStream.range(0, after.size())
                        .mapToObj(i -> i < before.size() ? before.clocks().get(i) : new Clock(0, 1))
                        .toList())),
                "its clock must start now");
    }

    @Test
    void finishingEarlyInTrainingAlone() {
        ExpandOperator broken = new Sound() {
            @Override
            public Clock clock(Datum example, int element, double inserted, Settings settings) {
                return new Clock(inserted, 0.9);
            }
        };
        fails(ExpandOperatorContract::newElementsStartWithTheirClocksAtZero, broken, "clock() gives training");
    }

    @Test
    void addingOneTooMany() {
        ExpandOperator broken = new Sound() {
            @Override
            public State expand(State state, int[] counts, Prior prior) {
                int count = counts[state.size()];
                boolean fills = state.size() + count == state.space().limit();
                return state.insert(Placement.append(state.size(), fills ? count + 1 : count), prior);
            }
        };
        fails(ExpandOperatorContract::itAddsWhatIsAskedAndTheSizeLimitHolds, broken, "limit of 8", "sum of the counts");
    }

    @Test
    void rotatingAtEveryExpansion() {
        ExpandOperator broken = then((before, after) -> after.insert(
                Placement.of(IntStream.range(0, after.size())
                        .map(i -> (i + 1) % after.size())
                        .toArray()),
                (part, rows) -> new float[0]));
        fails(ExpandOperatorContract::placementsCompose, broken, "Placements must compose");
    }

    @Test
    void trainingInAnotherOrderThanItPlaces() {
        ExpandOperator broken = new Sound() {
            @Override
            public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
                int[] order = super.insertionOrder(example, settings, random);
                return IntStream.range(0, order.length)
                        .map(k -> order[order.length - 1 - k])
                        .toArray();
            }
        };
        fails(ExpandOperatorContract::slotsAreTheInverseOfPlacement, broken, "must be the inverse of expand");
    }

    @Test
    void trainingOnAClosedSlot() {
        ExpandOperator broken = new Sound() {
            @Override
            public int slotOf(State partial, int absent) {
                return 0;
            }
        };
        fails(ExpandOperatorContract::slotsAreTheInverseOfPlacement, broken, "where sampling never can");
    }

    @Test
    void insertingGivenElements() {
        ExpandOperator broken = new Sound() {
            @Override
            public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
                return IntStream.range(0, example.size()).toArray();
            }
        };
        fails(ExpandOperatorContract::placementsCompose, broken, "List each element that is not given once");
    }

    @Test
    void forgettingTheFirstElement() {
        ExpandOperator broken = new Sound() {
            @Override
            public int[] insertionOrder(Datum example, Settings settings, RandomGenerator random) {
                return Arrays.stream(super.insertionOrder(example, settings, random))
                        .skip(1)
                        .toArray();
            }
        };
        fails(ExpandOperatorContract::whatIsNeverInsertedIsThereFromTheStart, broken, "place the rest in begin()");
    }

    @Test
    void forgettingTheServiceFile() {
        assertThatThrownBy(contract(new Sound())::itIsRegisteredAsAService)
                .hasMessageContainingAll(Sound.class.getName(), "META-INF/services/dev.efm.api.plugin.ExpandOperator");
    }
}
