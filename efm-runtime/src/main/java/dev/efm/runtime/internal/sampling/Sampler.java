package dev.efm.runtime.internal.sampling;

import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Program;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one sampler: each step draws counts, expands and transports. It is thread-safe. */
public final class Sampler implements AutoCloseable {
    private static final double SLIVER = 0.02;
    private static final int MOST_PAIRS = 1 << 14;

    private final Assembly model;
    private final Device device;
    private final Program transport;
    private final @Nullable Program insertion;

    private Sampler(Assembly model, Device device, Map<String, Program> programs) {
        this.device = device;
        this.model = model;
        this.transport = Objects.requireNonNull(programs.get(Graphs.TRANSPORT));
        this.insertion = programs.get(Graphs.INSERTION);
    }

    /**
     * Compiles a model.
     *
     * @param asStored whether its settings are the file's, so that the file's own ONNX graphs can run. Those stay right
     *     whatever becomes of the plugin's network code.
     */
    public static Sampler open(Assembly model, ModelFile file, Engine exact, boolean asStored) {
        Engine engine = model.settings().get(FlowKeys.INT8) ? exact.withInt8Weights() : exact;
        Map<String, Array> weights = Weights.prefixed(Weights.OWN, file.weights());
        Map<String, Program> programs = new HashMap<>();
        Optional<Engine.Onnx> onnx = engine.onnx();
        try {
            if (asStored && onnx.isPresent() && file.graphs().containsKey(Graphs.TRANSPORT)) {
                for (String name : List.of(Graphs.TRANSPORT, Graphs.INSERTION)) {
                    Optional.ofNullable(file.graphs().get(name))
                            .ifPresent(bytes -> programs.put(name, onnx.get().open(bytes, weights)));
                }
            } else {
                Graphs graphs = Graphs.of(model, file.info().flowMap());
                graphs.checkFits(file.weights());
                graphs.byName().forEach((name, graph) -> programs.put(name, engine.compile(graph, weights)));
            }
        } catch (RuntimeException e) {
            programs.values().forEach(Program::close);
            throw e;
        }
        return new Sampler(model, engine.device(), programs);
    }

    /**
     * Returns steps from one global time to another, of equal length in warped time. A cutoff just past a step's end
     * would leave the next a sliver to insert. This step takes it too: the odds that anything is missing go as 1 − α,
     * which a network learns poorly so near 1, and the next step would insert all that it wrongly expects.
     */
    public List<Step> plan(double from, double to, int steps) {
        double first = warped(from);
        double last = warped(to);
        List<Step> plan = new ArrayList<>();
        double start = from;
        double filled = model.schedule().fraction(from);
        for (int step = 1; step <= steps; step++) {
            double end = step == steps ? to : model.course().time(first + (last - first) * step / steps);
            double due = Math.max(filled, model.schedule().fraction(end));
            if (step < steps && 1 - due < Math.min(SLIVER, (due - filled) / 2)) {
                due = 1;
            }
            plan.add(new Step(start, end, due - filled));
            filled = due;
            start = end;
        }
        return plan;
    }

    private double warped(double time) {
        if (time == 0 || time == 1) {
            return time;
        }
        double low = 0;
        for (double width = 0.5; width > 1e-15; width /= 2) {
            low += model.course().time(low + width) <= time ? width : 0;
        }
        return low;
    }

    /** Returns the most runs of a network that a plan takes. A head that has no network costs none. */
    public int networkCalls(List<Step> plan) {
        return plan.stream()
                .mapToInt(step -> insertion != null && step.inserted() > 0 ? 2 : 1)
                .sum();
    }

    /** Takes every step. */
    public List<Walker> walk(List<Walker> walkers, List<Step> plan) {
        List<Walker> current = walkers;
        for (Step step : plan) {
            current = step(current, step);
        }
        return current;
    }

    /** Takes one step, Φ = X ∘ E. */
    public List<Walker> step(List<Walker> walkers, Step step) {
        List<Walker> expanded =
                step.inserted() > 0 ? bySize(walkers, this::canGrow, group -> expand(group, step)) : walkers;
        return bySize(expanded, walker -> true, group -> move(group, step));
    }

    private boolean canGrow(Walker walker) {
        return walker.state().size() < walker.most() && hasOpenSlot(model, walker.state());
    }

    static boolean hasOpenSlot(Assembly model, State state) {
        boolean[] open = model.expand().openSlots(state);
        return IntStream.range(0, open.length).anyMatch(slot -> open[slot]);
    }

    /** Runs states of one size together, so that none is padded and its arithmetic does not depend on the others. */
    private List<Walker> bySize(
            List<Walker> walkers, Predicate<Walker> chosen, Function<List<Walker>, List<State>> work) {
        Map<Integer, List<Integer>> groups = IntStream.range(0, walkers.size())
                .boxed()
                .filter(i -> chosen.test(walkers.get(i)))
                .collect(Collectors.groupingBy(
                        i -> Feed.paddedSize(walkers.get(i).state().size())));
        List<Walker> result = new ArrayList<>(walkers);
        for (List<Integer> members : groups.values()) {
            int runs = 1
                    + (members.size() - 1)
                            / device.batch(
                                    mostTogether(walkers.get(members.get(0)).state()));
            for (long index = 0; index < runs; index++) {
                List<Integer> run = members.subList(
                        (int) (index * members.size() / runs), (int) ((index + 1) * members.size() / runs));
                Iterator<State> states =
                        work.apply(run.stream().map(walkers::get).toList()).iterator();
                run.forEach(i -> result.set(i, walkers.get(i).at(states.next())));
            }
        }
        return result;
    }

    /** States with conditions on their pairs can be of any size, and a run of large ones would outgrow the memory. */
    private int mostTogether(State state) {
        int shard = model.settings().get(FlowKeys.SAMPLE_SHARD);
        boolean paired =
                state.source().conditions().values().stream().anyMatch(condition -> condition.part() == Part.PAIRS);
        return paired ? Math.min(shard, Math.max(2, MOST_PAIRS / Pairs.count(Feed.paddedSize(state.size())))) : shard;
    }

    /** Returns the share of the missing elements that a step inserts. */
    public double share(Step step) {
        return Math.min(1, step.inserted() / (1 - model.schedule().fraction(step.from())));
    }

    /** Returns the time at which the transport is told that a step starts. */
    public double toldStart(Step step) {
        return step.from() == 0 && step.to() == 1 ? model.settings().get(FlowKeys.MIN_DENOISE) : step.from();
    }

    private List<State> expand(List<Walker> group, Step step) {
        Map<String, Array> outputs = insertion == null
                ? Map.of()
                : feed(group, step, step.from()).insertion(i -> step.to()).run(insertion, Map.of());
        double share = share(step);
        List<State> expanded = new ArrayList<>();
        for (Walker walker : group) {
            Map<String, float[]> prediction = new HashMap<>();
            outputs.forEach((name, output) -> {
                int width = output.length() / output.extent(0);
                prediction.put(
                        name,
                        Arrays.copyOfRange(output.floats(), expanded.size() * width, (expanded.size() + 1) * width));
            });
            State state = walker.state();
            prediction.put(InsertionHead.PLANNED, planned(state));
            boolean[] open = model.expand().openSlots(state);
            int[] counts = model.head()
                    .draw(
                            new InsertionHead.Request(state, prediction, open, share, walker.least(), walker.most()),
                            walker.random());
            expanded.add(model.expand().expand(state, counts, model.prior(walker.random())));
        }
        return expanded;
    }

    /** Counts, for each slot, the elements of the prompt that have yet to arrive there. */
    private float[] planned(State state) {
        boolean[] present = new boolean[state.source().size()];
        IntStream.range(0, state.size())
                .map(state::origin)
                .filter(origin -> origin >= 0)
                .forEach(origin -> present[origin] = true);
        float[] counts = new float[state.size() + 1];
        for (int element = 0; element < present.length; element++) {
            if (!present[element]) {
                counts[model.expand().slotOf(state, element)]++;
            }
        }
        return counts;
    }

    private List<State> move(List<Walker> group, Step step) {
        Feed feed = feed(group, step, step.to());
        double start = toldStart(step);
        if (start != step.from()) {
            feed.time(Inputs.FROM, i -> start);
        }
        Map<String, Array> outputs = feed.run(transport, Map.of());
        List<State> moved = new ArrayList<>();
        for (Walker walker : group) {
            Map<Part, float[]> values = new EnumMap<>(Part.class);
            for (Part part : model.space().parts()) {
                values.put(
                        part, feed.unpad(Objects.requireNonNull(outputs.get(Graphs.moved(part))), part, moved.size()));
            }
            moved.add(walker.state().moved(values, step.to()));
        }
        return moved;
    }

    /** A lone state is fed twice, since matrix kernels round a single row differently from a row among others. */
    private Feed feed(List<Walker> group, Step step, double filledTo) {
        List<State> states = group.stream().map(Walker::state).toList();
        double grown = model.grown(step.from(), filledTo);
        return new Feed(model, states.size() == 1 ? List.of(states.get(0), states.get(0)) : states)
                .time(Inputs.TO, i -> step.to())
                .perState(Inputs.GROWN, i -> grown);
    }

    @Override
    public void close() {
        transport.close();
        if (insertion != null) {
            insertion.close();
        }
    }
}
