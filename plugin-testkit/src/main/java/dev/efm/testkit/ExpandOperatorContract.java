package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.UserException;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.internal.Growth;
import dev.efm.testkit.internal.Surroundings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The paper's assumptions about an expand operator, checked on random examples of every size up to the limit. */
public abstract class ExpandOperatorContract extends PluginContract<ExpandOperator> {
    private static final int LIMIT = 8;
    private static final int ROUNDS = 8;

    /** Makes the test. */
    protected ExpandOperatorContract() {}

    /** Returns the spaces to grow. By default: real vectors, classes and graphs, less those that the operator refuses. */
    protected List<Space> spaces() {
        return Stream.of(
                        Space.of(Channel.real(2), LIMIT),
                        Space.of(Channel.classes(3), LIMIT),
                        Space.of(Channel.classes(3), Channel.classes(2), LIMIT))
                .filter(this::accepts)
                .toList();
    }

    /**
     * Returns a training example of a size. By default it has no conditions, and every other one starts with some given
     * elements. Its values are never looked at.
     */
    protected Datum example(Space space, int size, RandomGenerator random) {
        Map<Part, Array> values = new EnumMap<>(Part.class);
        space.channels()
                .forEach((part, channel) -> values.put(
                        part,
                        channel.categorical()
                                ? Array.ofIndices(new int[part.rows(size)], part.rows(size))
                                : Array.zeros(part.rows(size), channel.width())));
        int given = random.nextBoolean() ? 0 : random.nextInt(size);
        return Datum.of(values).withGiven(element -> element < given);
    }

    /** Returns whether an element's position means something. It does not for an equivariant network. */
    protected boolean isOrdered() {
        return true;
    }

    private boolean accepts(Space space) {
        try {
            plugin().check(space);
            return true;
        } catch (UserException e) {
            return false;
        }
    }

    private Interpolant.Course course(Space space) {
        return Surroundings.catalog().get(Kind.INTERPOLANT, "linear").course(space, chosen());
    }

    /** An expansion of an example's state from one number of insertions to another. */
    private record Jump(ExpandOperator operator, Growth growth, int from, int to, State before, int[] counts) {
        State after() {
            return operator.expand(before, counts.clone(), growth.prior());
        }

        @Override
        public String toString() {
            return "Expanding " + before.size() + " elements by the counts " + Arrays.toString(counts);
        }
    }

    private void eachJump(Consumer<Jump> check) {
        require(
                !spaces().isEmpty(),
                "check() refuses every space that was tried. Override spaces() with one it takes.");
        RandomGenerator random = new SplittableRandom(1);
        for (Space space : spaces()) {
            ExpandOperator operator = plugin().configured(chosen(), course(space));
            for (int size = 1; size <= space.limit(); size++) {
                for (int round = 0; round < ROUNDS; round++) {
                    Growth growth = new Growth(operator, space, example(space, size, random), chosen(), random);
                    int all = growth.order().length;
                    int from = round == 0 ? 0 : random.nextInt(all + 1);
                    int to = round <= 1 ? all : random.nextInt(from, all + 1);
                    State before = growth.state(from);
                    check.accept(new Jump(operator, growth, from, to, before, growth.counts(before, from, to)));
                }
            }
        }
    }

    @Test
    final void existingElementsAreCopiedUnchanged() {
        eachJump(jump -> {
            State before = jump.before();
            List<List<Float>> rows = Growth.rows(before, Part.ELEMENTS);
            State after = jump.after();
            int[] places = Growth.places(before, after);
            require(
                    rows.equals(Growth.rows(before, Part.ELEMENTS)),
                    "%s wrote into the state that it was given. States are shared; return a new one.",
                    jump);
            require(after.time() == before.time(), "%s changed the time. Only the transport map moves it.", jump);
            for (int j = 0; j < places.length; j++) {
                require(
                        places[j] >= 0
                                && after.clocks()
                                        .get(places[j])
                                        .equals(before.clocks().get(j))
                                && after.origin(places[j]) == before.origin(j),
                        "%s changed or lost element %d. Expansion only embeds: an old element keeps its values and its"
                                + " clock, or the flow would jump. State.insert copies them for you.",
                        jump,
                        j);
                for (int i = 0; i < j && before.space().parts().contains(Part.PAIRS); i++) {
                    require(
                            Growth.rows(before, Part.PAIRS)
                                    .get(Pairs.index(i, j))
                                    .equals(Growth.rows(after, Part.PAIRS).get(Pairs.index(places[i], places[j]))),
                            "%s changed the pair of the old elements %d and %d. A pair moves with its two ends.",
                            jump,
                            i,
                            j);
                }
            }
        });
    }

    @Test
    final void itAddsWhatIsAskedAndTheSizeLimitHolds() {
        eachJump(jump -> {
            int asked = jump.before().size() + jump.to() - jump.from();
            int limit = jump.before().space().limit();
            String rule = " Add exactly the sum of the counts: the head has already kept that within the size limit.";
            try {
                int size = jump.after().size();
                require(size == asked, "%s gave %d elements, not %d." + rule, jump, size, asked);
            } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
                throw new AssertionError(
                        jump + " failed, with a limit of " + limit + ": " + e.getMessage() + "." + rule, e);
            }
        });
    }

    @Test
    final void newElementsStartAsNoise() {
        eachJump(jump -> {
            Set<List<Float>> drawn = new HashSet<>();
            Space space = jump.before().space();
            State after = jump.operator().expand(jump.before(), jump.counts().clone(), (part, rows) -> {
                float[] noise = jump.growth().prior().draw(part, rows);
                drawn.addAll(Growth.rows(noise, space.channel(part).width()));
                return noise;
            });
            State again = jump.after();
            boolean anchors = anchors(jump);
            for (Part part : space.parts()) {
                List<List<Float>> fresh = new ArrayList<>(Growth.rows(after, part));
                Growth.rows(jump.before(), part).forEach(fresh::remove);
                require(
                        Set.copyOf(fresh).size() == fresh.size()
                                && Collections.disjoint(fresh, Growth.rows(again, part)),
                        "%s gave new %s that are not fresh noise. Draw each new row from the prior that you are handed:"
                                + " training starts them there, and it is all that makes samples differ.",
                        jump,
                        part.key());
                require(
                        anchors || drawn.containsAll(fresh),
                        "%s gave new %s that are not the prior's draws. If they start elsewhere on purpose, override"
                                + " anchor() so that training starts them there too.",
                        jump,
                        part.key());
            }
        });
    }

    private static boolean anchors(Jump jump) {
        State whole = jump.growth().state(jump.growth().order().length);
        Map<Part, float[]> noise = new EnumMap<>(Part.class);
        whole.space().parts().forEach(part -> noise.put(part, whole.values(part).clone()));
        return jump.operator().anchor(whole, noise).entrySet().stream()
                .anyMatch(start -> !Arrays.equals(start.getValue(), whole.values(start.getKey())));
    }

    @Test
    final void newElementsStartWithTheirClocksAtZero() {
        eachJump(jump -> {
            List<Clock> fresh = new ArrayList<>(jump.after().clocks());
            jump.before().clocks().forEach(fresh::remove);
            List<Clock> trained = Arrays.stream(jump.growth().order())
                    .mapToObj(i -> jump.operator().clock(jump.growth().example(), i, Growth.TIME, chosen()))
                    .toList();
            for (Clock clock : fresh) {
                require(
                        clock.start() == Growth.TIME && clock.end() > Growth.TIME,
                        "%s at time %s gave a new element %s. It is pure noise, so its clock must start now, at local"
                                + " time 0; the network is told how noisy an element is by that clock alone.",
                        jump,
                        Growth.TIME,
                        clock);
                require(
                        trained.contains(clock),
                        "%s gave a new element %s, but clock() gives training %s. The two must agree.",
                        jump,
                        clock,
                        Set.copyOf(trained));
            }
        });
    }

    @Test
    final void slotsAreTheInverseOfPlacement() {
        eachJump(jump -> {
            State after = jump.after();
            int[] wanted = jump.growth().present(jump.to());
            int[] places = Growth.places(jump.before(), after);
            int[] expected = Arrays.stream(Growth.origins(jump.before()))
                    .map(element -> Arrays.binarySearch(wanted, element))
                    .toArray();
            require(
                    !isOrdered() || Arrays.equals(places, expected),
                    "In training, the elements %s grow to %s, so the old ones stand at %s. But with the counts %s that"
                            + " slotOf gives, expand puts them at %s. slotOf and insertionOrder must be the inverse of"
                            + " expand, or the model is sampled on states that it never saw. (If order means nothing"
                            + " in your data, override isOrdered().)",
                    Growth.origins(jump.before()),
                    wanted,
                    expected,
                    jump.counts(),
                    places);
            int all = jump.growth().order().length;
            require(
                    jump.to() < all || !plans(after) || Arrays.equals(sorted(Growth.origins(after)), wanted),
                    "%s should bring in every planned element once, but gave the elements %s.",
                    jump,
                    Growth.origins(after));
        });
    }

    @Test
    final void placementsCompose() {
        eachJump(jump -> {
            Growth growth = jump.growth();
            for (int middle = jump.from(); middle <= jump.to(); middle++) {
                int[] first = growth.counts(jump.before(), jump.from(), middle);
                State half = jump.operator().expand(jump.before(), first.clone(), growth.prior());
                int[] second = growth.counts(growth.state(middle), middle, jump.to());
                require(half.size() + 1 == second.length, "%s gave a state of the wrong size.", jump);
                State twice = jump.operator().expand(half, second.clone(), growth.prior());
                int[] inOne = Growth.places(jump.before(), jump.after());
                int[] inTwo = Growth.places(jump.before(), twice);
                require(
                        Arrays.equals(inOne, inTwo),
                        "%s puts the old elements at %s, but by %s and then %s it puts them at %s. Placements must"
                                + " compose: a flow map learns one long jump from two short ones.",
                        jump,
                        inOne,
                        first,
                        second,
                        inTwo);
            }
        });
    }

    @Test
    final void whatIsNeverInsertedIsThereFromTheStart() {
        eachJump(jump -> {
            Datum example = jump.growth().example();
            State start = jump.growth().start();
            require(
                    Arrays.equals(sorted(Growth.origins(start)), jump.growth().present(0)),
                    "insertionOrder gave %s for %d elements, so training starts with %s; sampling starts with %s. List"
                            + " every element that is not given, or place the rest in begin().",
                    jump.growth().order(),
                    example.size(),
                    jump.growth().present(0),
                    Growth.origins(start));
        });
    }

    @Test
    final void itsScheduleIsALawOfInsertionTimes() {
        spaces().forEach(space -> InterpolantContract.checkFractions(plugin().configured(chosen(), course(space))
                .schedule(course(space).schedule())));
    }

    private static boolean plans(State state) {
        return Arrays.stream(Growth.origins(state)).noneMatch(origin -> origin == Placement.NEW);
    }

    private static int[] sorted(int[] values) {
        return Arrays.stream(values).sorted().toArray();
    }
}
