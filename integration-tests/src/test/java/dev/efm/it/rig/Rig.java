package dev.efm.it.rig;

import dev.efm.api.data.Recipe;
import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.state.Datum;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.objective.Corruption;
import dev.efm.runtime.internal.objective.Objective;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.Resolver;
import dev.efm.runtime.internal.training.Batches;
import dev.efm.runtime.internal.training.RunSettings;
import dev.efm.runtime.internal.training.ShardRunner;
import dev.efm.runtime.internal.training.Totals;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.ModelInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** A model's parts with weights that a test chooses, for running losses and the sampler without training. */
public record Rig(
        Catalog catalog,
        List<Plugin> plugins,
        Assembly model,
        Map<String, String> description,
        Map<String, Array> weights) {
    /** Parses "key=value key=value". */
    public static Map<String, String> settings(String text) {
        return Recipe.parse("", "", text.replace(' ', '\n')).settings();
    }

    public static Rig of(String recipe, Map<String, String> description, String settings, Plugin... plugins) {
        Catalog catalog = new Catalog(Rig.class.getClassLoader(), List.of(plugins));
        Assembly model = Assembly.of(
                catalog,
                Resolver.resolve(catalog, RunSettings.ofRecipe(catalog, recipe), settings(settings)),
                description);
        return new Rig(
                catalog,
                List.of(plugins),
                model,
                description,
                Weights.initial(Graphs.of(model, true).parameters(), 1));
    }

    public static Rig of(ToyModality modality, String settings) {
        return of("toy", Map.of(), settings, modality);
    }

    /** Moves every weight a little, so that layers that start at zero take part. */
    public Rig shaken(double deviation) {
        RandomGenerator random = new SplittableRandom(7);
        for (Array weight : weights.values()) {
            for (int i = 0; i < weight.length(); i++) {
                weight.floats()[i] += (float) (deviation * random.nextGaussian());
            }
        }
        return this;
    }

    public Engine engine(String name) {
        return catalog.get(Kind.ENGINE, name);
    }

    /** Returns the training rows of one batch of all the examples. */
    public List<Row> rows(List<Datum> examples) {
        try (Workers workers = new Workers(1)) {
            return new Batches(model, examples, new Corruption(model, true), 3, workers)
                    .draw(0, examples.size(), Long.MAX_VALUE);
        }
    }

    /** Returns the summed losses of rows, with their gradients if asked. */
    public Totals run(String engine, List<Row> rows, boolean gradients, int shard) {
        Map<String, Array> inputs = Weights.prefixed(Weights.OWN, weights);
        Set<String> variables = Set.copyOf(inputs.keySet());
        inputs.putAll(Weights.prefixed(Weights.AVERAGE, weights));
        Function<Graph, Program> compiler = graph -> gradients
                ? engine(engine).differentiate(graph, Objective.LOSS, variables, Map.of())
                : engine(engine).compile(graph, Map.of());
        Totals totals = new Totals(false);
        try (Workers workers = new Workers(1);
                ShardRunner runner = new ShardRunner(new Objective(model, null), compiler, workers, shard, 0)) {
            runner.run(rows, inputs, 0, 0, totals);
        }
        return totals;
    }

    public Map<String, Double> losses(List<Row> rows) {
        return run("onnx", rows, false, 2048).losses();
    }

    /** Writes a model file and opens it as a user would. */
    public <T> Model<T> open(Path directory, Class<T> type) {
        boolean flowMap = FlowKeys.isFlowMap(model.settings());
        long count = weights.values().stream().mapToLong(Array::length).sum();
        ModelInfo info = new ModelInfo(
                ModelFile.FORMAT,
                "test",
                "toy",
                flowMap,
                count,
                model.settings().values(),
                description,
                List.of(),
                Map.of());
        Path file = directory.resolve("rig.efm");
        new ModelFile(info, weights, Graphs.of(model, flowMap).toOnnx(catalog), null).write(file);
        Efm.Builder builder = Efm.builder();
        plugins.forEach(builder::plugin);
        return builder.build().open(file.toString(), type);
    }
}
