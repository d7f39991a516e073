package dev.efm.runtime.internal.training;

import dev.efm.api.plugin.Engine;
import dev.efm.api.settings.Settings;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A worker of a {@link Crew}. It keeps its compiled programs from one round to the next, and runs one at a time. */
public final class Trainee implements AutoCloseable {
    private final Workers workers;
    private final Optimizer optimizer;
    private final Learner learner;
    private final ExampleCodec codec;
    private final int batch;

    public Trainee(Crew.Briefing briefing, Catalog catalog, Engine engine, int threads) {
        Settings settings = new Settings(briefing.settings());
        Assembly model = Assembly.of(catalog, settings, briefing.description());
        Graphs graphs = Graphs.of(model, FlowKeys.isFlowMap(settings));
        Assembly teacher = briefing.teacherSettings().isEmpty()
                ? null
                : Assembly.of(catalog, new Settings(briefing.teacherSettings()), briefing.description());
        Map<String, Array> teacherWeights = new TreeMap<>();
        briefing.teacherWeights()
                .forEach((name, weight) -> teacherWeights.put(name, Array.of(weight.values(), weight.shape())));
        Lesson lesson = new Lesson(model, graphs, teacher, teacherWeights);
        this.workers = new Workers(threads);
        this.optimizer =
                new Optimizer(graphs.parameters(), Weights.initial(graphs.parameters(), 0), settings, engine, workers);
        this.learner = new Learner(
                lesson, lesson.batches(List.of(), settings.get(TrainKeys.SEED), workers), optimizer, engine, workers);
        this.codec = new ExampleCodec(model.space());
        this.batch = settings.get(TrainKeys.BATCH);
    }

    /** Takes a round's steps. The result depends on the arguments alone. */
    public Crew.Result run(Crew.Snapshot start, Crew.Task task) {
        optimizer.adopt(start, 1);
        ByteBuffer examples = ByteBuffer.wrap(task.examples());
        List<Map<String, Double>> losses = learner.advance(
                task.firstStep(),
                task.rateFactors(),
                task.share(),
                number -> IntStream.range(0, task.share().of(batch))
                        .mapToObj(k -> codec.read(examples))
                        .toList());
        return new Crew.Result(optimizer.snapshot(), losses);
    }

    @Override
    public void close() {
        workers.close();
        learner.close();
        optimizer.close();
    }
}
