package dev.efm.expand.child;

import dev.efm.api.UserException;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.sdk.random.Permutations;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The paper's child expansion. The data's condition {@link Condition#PARENT} splits its elements into roots, which are
 * there from time 0, and children, each of which starts as noise around its root. States keep the data's order.
 */
public final class ChildExpansion implements ExpandOperator {
    private static final Setting<Double> ROOT_END =
            Setting.number("child.root-end", 1, 0.01, 1, "The time at which the roots are clean, and freeze.");
    private static final Setting<Double> SPREAD =
            Setting.number("child.spread", 0.1, 0, 1000, "The standard deviation of a new child around its anchor.");
    private static final Setting<String> ANCHOR = Setting.choice(
            "child.anchor",
            List.of("current", "initial"),
            "Whether a child starts where its parent is, or where its parent's noise was.");

    /** The condition in which a prompt keeps its roots' noise, for the children that start there. */
    private static final String START = "child-start";

    private final Settings settings;
    private final DoubleUnaryOperator level;
    private final double priorScale;

    /** Makes the plugin. */
    public ChildExpansion() {
        this(Settings.DEFAULTS, DoubleUnaryOperator.identity(), 1);
    }

    private ChildExpansion(Settings settings, DoubleUnaryOperator level, double priorScale) {
        this.settings = settings;
        this.level = level;
        this.priorScale = priorScale;
    }

    @Override
    public String name() {
        return "child";
    }

    @Override
    public String description() {
        return "Starts each new element on its parent, as a hydrogen on its heavy atom.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(ROOT_END, SPREAD, ANCHOR);
    }

    @Override
    public void check(Space space) {
        if (space.channel(Part.ELEMENTS).categorical() || space.parts().contains(Part.PAIRS)) {
            throw new UserException("it needs elements that are real vectors, with no edges to generate");
        }
    }

    @Override
    public ExpandOperator configured(Settings chosen, Interpolant.Course course) {
        return new ChildExpansion(chosen, course::level, course.scale());
    }

    @Override
    public State begin(State given, Prior prior) {
        int[] parents = parents(given.source());
        State begun = insert(given, element -> parents[element] < 0, prior);
        Clock window = new Clock(0, settings.get(ROOT_END));
        List<Clock> clocks = begun.clocks().stream()
                .map(clock -> clock.equals(Clock.GIVEN) ? clock : window)
                .toList();
        if (startsAtParent()) {
            return begun.withClocks(clocks);
        }
        int width = width(given);
        int[] origins = IntStream.range(0, begun.size()).map(begun::origin).toArray();
        float[] values = begun.values(Part.ELEMENTS);
        Array start = Array.zeros(parents.length, width);
        for (int i = 0; i < origins.length; i++) {
            System.arraycopy(values, i * width, start.floats(), origins[i] * width, width);
        }
        Datum source = given.source().withCondition(START, new Condition(Part.ELEMENTS, start));
        return State.clean(given.space(), source, origins, clocks, 0).moved(Map.of(Part.ELEMENTS, values), 0);
    }

    @Override
    public boolean[] openSlots(State state) {
        int[] parents = parents(state.source());
        int[] places = places(state);
        boolean[] open = new boolean[state.size() + 1];
        for (int element = 0; element < parents.length; element++) {
            if (places[element] < 0 && parents[element] >= 0) {
                open[places[parents[element]] + 1] = true;
            }
        }
        return open;
    }

    /** A parent gets no more children than its prompt plans, whatever a learned head asks for. */
    @Override
    public State expand(State state, int[] counts, Prior prior) {
        int[] parents = parents(state.source());
        int[] before = places(state);
        int[] left = counts.clone();
        boolean[] arrives = new boolean[parents.length];
        for (int element = 0; element < parents.length; element++) {
            arrives[element] = before[element] < 0 && parents[element] >= 0 && left[before[parents[element]] + 1]-- > 0;
        }
        State grown = insert(state, element -> arrives[element], prior);
        int[] places = places(grown);
        int width = width(state);
        float[] values = grown.values(Part.ELEMENTS).clone();
        float[] anchors =
                startsAtParent() ? values : grown.condition(START).rows().floats();
        double spread = settings.get(SPREAD) / priorScale;
        for (int element = 0; element < parents.length; element++) {
            for (int k = 0; arrives[element] && k < width; k++) {
                int at = places[element] * width + k;
                values[at] = (float) (anchors[places[parents[element]] * width + k] + spread * values[at]);
            }
        }
        return grown.moved(Map.of(Part.ELEMENTS, values), state.time());
    }

    @Override
    public Map<Part, float[]> anchor(State clean, Map<Part, float[]> noise) {
        int[] parents = parents(clean.source());
        int[] places = places(clean);
        int width = width(clean);
        float[] start = Objects.requireNonNull(noise.get(Part.ELEMENTS));
        float[] end = clean.values(Part.ELEMENTS);
        double spread = settings.get(SPREAD) / priorScale;
        boolean atParent = startsAtParent();
        for (int child = 0; child < clean.size(); child++) {
            if (parents[clean.origin(child)] >= 0) {
                int parent = places[parents[clean.origin(child)]];
                Clock clock = clean.clocks().get(parent);
                double reached = level.applyAsDouble(
                        clock.local(atParent ? clean.clocks().get(child).start() : 0));
                for (int k = 0; k < width; k++) {
                    double anchor = (1 - reached) * start[parent * width + k] + reached * end[parent * width + k];
                    start[child * width + k] = (float) (anchor + spread * start[child * width + k]);
                }
            }
        }
        return noise;
    }

    @Override
    public int[] insertionOrder(Datum example, Settings chosen, RandomGenerator random) {
        int[] parents = parents(example);
        int[] children = IntStream.range(0, parents.length)
                .filter(element -> parents[element] >= 0 && !example.isGiven(element))
                .toArray();
        return Arrays.stream(Permutations.random(children.length, random))
                .map(rank -> children[rank])
                .toArray();
    }

    @Override
    public int slotOf(State partial, int absent) {
        int parent = parentCondition(partial.source())[absent] - 1;
        for (int i = 0; i < partial.size(); i++) {
            if (partial.origin(i) == parent) {
                return i + 1;
            }
        }
        return 0;
    }

    @Override
    public Clock clock(Datum example, int element, double inserted, Settings chosen) {
        return new Clock(inserted, parentCondition(example)[element] == 0 ? chosen.get(ROOT_END) : 1);
    }

    private boolean startsAtParent() {
        return settings.get(ANCHOR).equals("current");
    }

    /** Adds the chosen elements of the source that are absent, each at its place in the source's order. */
    private static State insert(State state, IntPredicate chosen, Prior prior) {
        int[] places = places(state);
        int[] planned = IntStream.range(0, places.length)
                .filter(element -> places[element] >= 0 || chosen.test(element))
                .toArray();
        return state.insert(
                new Placement(
                        Arrays.stream(planned).map(element -> places[element]).toArray(), planned),
                prior);
    }

    /** Returns where each element of the source is in the state, or {@link Placement#NEW}. */
    private static int[] places(State state) {
        int[] places = new int[state.source().size()];
        Arrays.fill(places, Placement.NEW);
        for (int i = 0; i < state.size(); i++) {
            places[state.origin(i)] = i;
        }
        return places;
    }

    /** Returns each element's parent, or −1 for a root. */
    private static int[] parents(Datum datum) {
        int[] parents = parentCondition(datum).clone();
        Arrays.setAll(parents, element -> parents[element] - 1);
        return parents;
    }

    private static int[] parentCondition(Datum datum) {
        Condition condition = datum.conditions().get(Condition.PARENT);
        if (condition == null) {
            throw new UserException("expand=child needs data that names each element's parent, as conformers do");
        }
        return condition.rows().indices();
    }

    private static int width(State state) {
        return state.space().channel(Part.ELEMENTS).width();
    }
}
