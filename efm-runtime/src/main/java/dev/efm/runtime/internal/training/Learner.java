package dev.efm.runtime.internal.training;

import dev.efm.api.plugin.Engine;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.objective.Objective;
import dev.efm.runtime.internal.parallel.Seeds;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.TrainKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongFunction;

/** Takes steps in this process: it corrupts examples, sums their gradients, and updates the weights. */
final class Learner implements Stepper {
    private static final long DROPOUT = 4;

    private final Settings settings;
    private final Optimizer optimizer;
    private final Batches batches;
    private final ShardRunner runner;

    Learner(Lesson lesson, Batches batches, Optimizer optimizer, Engine engine, Workers workers) {
        this.settings = lesson.model().settings();
        this.optimizer = optimizer;
        this.batches = batches;
        Set<String> variables =
                Weights.prefixed(Weights.OWN, optimizer.average()).keySet();
        this.runner = new ShardRunner(
                lesson.objective(),
                graph -> engine.differentiate(graph, Objective.LOSS, variables, lesson.teacherWeights()),
                workers,
                engine.device().batch(settings.get(TrainKeys.SHARD)),
                settings.get(TrainKeys.DROPOUT));
    }

    @Override
    public int stride() {
        return 1;
    }

    @Override
    public List<Map<String, Double>> advance(long first, double[] rateFactors) {
        int size = settings.get(TrainKeys.BATCH);
        return advance(first, rateFactors, Share.WHOLE, number -> batches.examples(number, size));
    }

    /**
     * Takes steps on a share of each batch.
     *
     * @param examples the examples of that share, by the batch's number, which are asked for in order
     */
    List<Map<String, Double>> advance(
            long first, double[] rateFactors, Share share, LongFunction<List<Datum>> examples) {
        int parts = settings.get(TrainKeys.ACCUMULATE);
        int size = settings.get(TrainKeys.BATCH);
        List<Map<String, Double>> losses = new ArrayList<>();
        for (double rateFactor : rateFactors) {
            long step = first + losses.size();
            Totals totals = new Totals(settings.get(FlowKeys.SURGERY));
            Map<String, Array> weights = optimizer.inputs();
            for (long number = step * parts; number < (step + 1) * parts; number++) {
                long seed = Seeds.stream(settings.get(TrainKeys.SEED), DROPOUT, number)
                                .nextLong()
                        + share.index();
                runner.run(
                        batches.rows(number, size, step, share, examples.apply(number)), weights, step, seed, totals);
            }
            boolean finite = totals.losses().values().stream().allMatch(Double::isFinite)
                    && optimizer.step(totals.gradient(), parts * share.of(size), rateFactor);
            Map<String, Double> sums = new TreeMap<>(totals.losses());
            // A small batch may have no rows at all.
            sums.putIfAbsent(Objective.LOSS, 0.0);
            losses.add(finite ? sums : Map.of());
        }
        return losses;
    }

    @Override
    public void close() {
        runner.close();
    }
}
