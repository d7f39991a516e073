package dev.efm.runtime.internal.objective;

import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import dev.efm.runtime.internal.batch.Clocks;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The expanding interpolant: turns a clean example into the states that losses are taken on. */
public final class Corruption {
    private final Assembly model;
    private final double startFraction;
    private final boolean hasInsertionLoss;
    private final boolean refines;

    /** Makes insertion rows only if the head has a loss. */
    public Corruption(Assembly model, boolean hasInsertionLoss) {
        this.model = model;
        this.startFraction = model.settings().get(FlowKeys.START_FRACTION);
        this.hasInsertionLoss = hasInsertionLoss;
        this.refines = FlowKeys.isRefiner(model.settings());
    }

    /** Returns an example's transport row, and its insertion rows while anything can still be inserted. */
    public List<Row> rows(Datum example, Times times, RandomGenerator random) {
        if (refines) {
            return List.of(refinerRow(example, times, random));
        }
        double[] due = dueFractions(example, random);
        boolean growing = hasInsertionLoss && model.schedule().fraction(times.start()) < 1;
        boolean joint = growing && times.start() == times.end() && !model.head().isTwoTime();
        List<Row> rows = new ArrayList<>();
        Term term = joint ? Term.JOINT : times.isDiagonal() ? Term.DIAGONAL : Term.CONSISTENCY;
        Row transport = row(term, example, due, times, random);
        if (joint || transport.state().size() > example.givenCount()) {
            rows.add(transport);
        }
        if (growing && !joint) {
            rows.add(insertionRow(example, due, times.grid(), times.start(), times.end(), random));
        }
        if (hasInsertionLoss && random.nextDouble() < startFraction) {
            rows.add(insertionRow(example, due, 0, 0, random.nextBoolean() ? 1 : 0, random));
        }
        return rows;
    }

    /** Every element is present from time 0, and starts at x₀ = x₁ + σ ε. */
    private Row refinerRow(Datum example, Times times, RandomGenerator random) {
        int[] all = IntStream.range(0, example.size()).toArray();
        List<Clock> clocks = Arrays.stream(all)
                .mapToObj(i -> example.isGiven(i) ? Clock.GIVEN : new Clock(0, 1))
                .toList();
        State clean = State.clean(model.space(), example, all, clocks, times.from());
        double deviation = model.settings().get(FlowKeys.REFINER_NOISE);
        Map<Part, float[]> noise = new EnumMap<>(Part.class);
        for (Part part : model.space().parts()) {
            float[] start = clean.values(part).clone();
            for (int i = 0; i < start.length; i++) {
                start[i] += (float) (deviation * random.nextGaussian());
            }
            noise.put(part, start);
        }
        int[] none = new int[all.length + 1];
        return new Row(Term.DIAGONAL, times, mix(clean, noise), noise, clean, none, none);
    }

    /** Returns α at each element's insertion time: sorted uniform draws, dealt in the operator's order, or else −1. */
    private double[] dueFractions(Datum example, RandomGenerator random) {
        int[] order = model.expand().insertionOrder(example, model.settings(), random);
        double[] draws = new double[order.length];
        Arrays.setAll(draws, i -> random.nextDouble());
        Arrays.sort(draws);
        double[] due = new double[example.size()];
        Arrays.fill(due, -1);
        for (int rank = 0; rank < order.length; rank++) {
            due[order[rank]] = draws[rank];
        }
        return due;
    }

    /** The state at the start of a step, before it expands. A step of no length is given a random end. */
    private Row insertionRow(Datum example, double[] due, int grid, double start, double end, RandomGenerator random) {
        double to = end > start ? end : start + (1 - start) * (1 - random.nextDouble());
        return row(Term.INSERTION, example, due, Times.of(grid, start, start, start, to), random);
    }

    private Row row(Term term, Datum example, double[] due, Times times, RandomGenerator random) {
        double reached = model.schedule().fraction(times.end());
        int[] present =
                IntStream.range(0, due.length).filter(i -> due[i] < reached).toArray();
        List<Clock> clocks = new ArrayList<>();
        for (int i : present) {
            clocks.add(
                    example.isGiven(i)
                            ? Clock.GIVEN
                            : model.expand().clock(example, i, inserted(due[i], times), model.settings()));
        }
        State clean = State.clean(model.space(), example, present, clocks, times.from());
        Prior prior = model.prior(random);
        Map<Part, float[]> drawn = new EnumMap<>(Part.class);
        model.space().parts().forEach(part -> drawn.put(part, prior.draw(part, part.rows(present.length))));
        Map<Part, float[]> noise =
                new EnumMap<>(model.expand().anchor(clean, model.domain().couple(clean, drawn)));
        State state = mix(clean, noise);
        noise.keySet().removeIf(part -> model.space().channel(part).categorical());

        int[] missing = new int[present.length + 1];
        int[] arriving = new int[present.length + 1];
        if (term == Term.JOINT || term == Term.INSERTION) {
            double soon = model.schedule().fraction(times.to());
            for (int i = 0; i < due.length; i++) {
                if (due[i] >= reached) {
                    int slot = model.expand().slotOf(state, i);
                    missing[slot]++;
                    arriving[slot] += due[i] < soon ? 1 : 0;
                }
            }
        }
        return new Row(term, times, state, noise, clean, missing, arriving);
    }

    /** An element that is due during a step is inserted at that step's start. */
    private double inserted(double due, Times times) {
        if (due < 0) {
            return 0;
        }
        if (due >= model.schedule().fraction(times.start())) {
            return times.start();
        }
        if (times.grid() == 0) {
            return model.schedule().quantile(due);
        }
        int low = 0;
        for (int high = times.grid(); high - low > 1; ) {
            int middle = (low + high) / 2;
            if (model.schedule().fraction(model.course().time((double) middle / times.grid())) <= due) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return model.course().time((double) low / times.grid());
    }

    /** x = (1 − β) x₀ + β x₁, with each row's own level β. The noise of classes is mixed in place. */
    private State mix(State clean, Map<Part, float[]> noise) {
        double time = clean.time();
        Map<Part, float[]> mixed = new EnumMap<>(Part.class);
        noise.forEach((part, start) -> {
            float[] levels = Clocks.perRow(
                    part, clean.clocks(), time, clock -> model.course().level(clock.local(time)));
            Channel channel = model.space().channel(part);
            mixed.put(
                    part,
                    channel.categorical()
                            ? mixClasses(start, clean.classes(part), levels, channel.width())
                            : mixReals(start, clean.values(part), levels, channel.width()));
        });
        return clean.moved(mixed, time);
    }

    private static float[] mixClasses(float[] values, int[] classes, float[] levels, int width) {
        for (int row = 0; row < levels.length; row++) {
            float kept = 1 - levels[row];
            for (int i = row * width, end = i + width; i < end; i++) {
                values[i] *= kept;
            }
            values[row * width + classes[row]] += levels[row];
        }
        return values;
    }

    private static float[] mixReals(float[] start, float[] end, float[] levels, int width) {
        float[] values = new float[end.length];
        for (int row = 0; row < levels.length; row++) {
            for (int i = row * width; i < (row + 1) * width; i++) {
                values[i] = (1 - levels[row]) * start[i] + levels[row] * end[i];
            }
        }
        return values;
    }
}
