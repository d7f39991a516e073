package dev.efm.runtime.internal.training;

import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.runtime.internal.objective.Corruption;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.objective.TimeSampler;
import dev.efm.runtime.internal.objective.Times;
import dev.efm.runtime.internal.parallel.Seeds;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.sdk.random.Permutations;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Draws the rows of each batch. A batch is a function of the seed and its number, so a resumed run draws the same. */
public final class Batches {
    private static final long ORDER = 1;
    private static final long EXAMPLE = 2;
    private static final long OFFSET = 3;
    private static final int CHUNK = 32;

    private final Assembly model;
    private final Settings settings;
    private final List<Datum> examples;
    private final Corruption corruption;
    private final TimeSampler times;
    private final Workers workers;
    private final long seed;
    private long epoch = -1;
    private int[] order = new int[0];

    public Batches(Assembly model, List<Datum> examples, Corruption corruption, long seed, Workers workers) {
        this.model = model;
        this.settings = model.settings();
        this.examples = examples;
        this.corruption = corruption;
        this.times = new TimeSampler(model.course(), settings);
        this.workers = workers;
        this.seed = seed;
    }

    /**
     * Returns the rows of a batch.
     *
     * @param step the optimiser's step, which decides whether there are jumps yet, and how long they may be
     */
    public List<Row> draw(long number, int size, long step) {
        return rows(number, size, step, Share.WHOLE, examples(number, size));
    }

    List<Datum> examples(long number, int size) {
        return LongStream.range(number * size, (number + 1) * size)
                .mapToObj(this::example)
                .toList();
    }

    /** Returns the rows of a share of a batch, which are the same as they would be in the whole. */
    List<Row> rows(long number, int size, long step, Share share, List<Datum> chosen) {
        int warmup = settings.get(FlowKeys.WARMUP);
        int anneal = settings.get(FlowKeys.ANNEAL);
        double range = step >= anneal ? 1 : (step - warmup + 1.0) / (anneal - warmup + 1.0);
        RandomGenerator shared = Seeds.stream(seed, OFFSET, number);
        int diagonals = FlowKeys.isFlowMap(settings) && step >= warmup
                ? (int) (size * settings.get(FlowKeys.DIAGONAL_FRACTION) + shared.nextDouble())
                : size;
        boolean antithetic = settings.get(FlowKeys.ANTITHETIC);
        List<Integer> starts = IntStream.iterate(0, k -> k < chosen.size(), k -> k + CHUNK)
                .boxed()
                .toList();
        return workers
                .map(starts, start -> {
                    List<Row> rows = new ArrayList<>();
                    for (int k = start; k < Math.min(start + CHUNK, chosen.size()); k++) {
                        int i = share.place(k);
                        RandomGenerator random = Seeds.stream(seed, EXAMPLE, number, i);
                        double uniform = random.nextDouble();
                        if (antithetic) {
                            uniform = i < diagonals
                                    ? (i + uniform) / diagonals
                                    : (i - diagonals + uniform) / (size - diagonals);
                        }
                        uniform = Math.min(uniform, 1 - 1e-9);
                        Times drawn =
                                i < diagonals ? times.diagonal(uniform, random) : times.jump(uniform, range, random);
                        rows.addAll(corruption.rows(model.domain().augment(chosen.get(k), random), drawn, random));
                    }
                    return rows;
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private Datum example(long position) {
        if (position / examples.size() != epoch) {
            epoch = position / examples.size();
            order = Permutations.random(examples.size(), Seeds.stream(seed, ORDER, epoch));
        }
        return examples.get(order[(int) (position % examples.size())]);
    }
}
