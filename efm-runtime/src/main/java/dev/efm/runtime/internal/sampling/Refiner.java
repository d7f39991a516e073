package dev.efm.runtime.internal.sampling;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Part;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Stage;
import dev.efm.runtime.job.Step;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The paper's second stage (+R): a flow from x₁ + σ ε to x₁ with every element present, which polishes finished
 * samples. It is the model's own network with other weights, and lies in the same file.
 */
public final class Refiner implements AutoCloseable {
    private static final String GRAPH = "refiner";
    private static final String WEIGHTS = "refiner/";

    private final Sampler sampler;
    private final List<Step> plan;

    private Refiner(Sampler sampler, List<Step> plan) {
        this.sampler = sampler;
        this.plan = plan;
    }

    /** Returns whether a model has a refiner. */
    public static boolean isIn(ModelFile file) {
        return file.weights().keySet().stream().anyMatch(name -> name.startsWith(WEIGHTS));
    }

    /** Opens a model's refiner, if the settings ask for steps of it. */
    public static Optional<Refiner> open(Assembly model, ModelFile file, Engine engine, boolean asStored) {
        if (FlowKeys.isRefiner(model.settings())) {
            throw new UserException("this checkpoint holds a refiner alone; finish it with efm refine --resume");
        }
        int steps = model.settings().get(FlowKeys.REFINE_STEPS);
        if (steps == 0) {
            return Optional.empty();
        }
        if (!isIn(file)) {
            throw new UserException(
                    "this model has no refiner for " + FlowKeys.REFINE_STEPS.key() + "; add one with efm refine");
        }
        Map<String, Array> weights = new TreeMap<>();
        file.weights().forEach((name, weight) -> {
            if (name.startsWith(WEIGHTS)) {
                weights.put(name.substring(WEIGHTS.length()), weight);
            }
        });
        byte[] graph = file.graphs().get(GRAPH);
        ModelFile own = new ModelFile(
                manifest(file.info(), false, weights, file.info().settings(), List.of()),
                weights,
                graph == null ? Map.of() : Map.of(Graphs.TRANSPORT, graph),
                null);
        List<Step> plan = IntStream.range(0, steps)
                .mapToObj(k -> new Step(
                        model.course().time((double) k / steps), model.course().time((k + 1.0) / steps), 0))
                .toList();
        return Optional.of(new Refiner(Sampler.open(model, own, engine, asStored), plan));
    }

    /** Returns a model with a trained refiner, in place of any that it had. */
    public static ModelFile attach(ModelFile model, ModelFile refiner) {
        Map<String, Array> weights = new TreeMap<>(model.weights());
        weights.keySet().removeIf(name -> name.startsWith(WEIGHTS));
        weights.putAll(Weights.prefixed(WEIGHTS, refiner.weights()));
        Map<String, byte[]> graphs = new TreeMap<>(model.graphs());
        graphs.compute(GRAPH, (name, earlier) -> refiner.graphs().get(Graphs.TRANSPORT));
        Map<String, String> settings = new TreeMap<>(model.info().settings());
        settings.compute(
                FlowKeys.REFINER_NOISE.key(),
                (key, earlier) -> refiner.info().settings().get(key));
        return new ModelFile(
                manifest(
                        model.info(),
                        model.info().flowMap(),
                        weights,
                        settings,
                        refiner.info().stages()),
                weights,
                graphs,
                null);
    }

    private static ModelInfo manifest(
            ModelInfo base,
            boolean flowMap,
            Map<String, Array> weights,
            Map<String, String> settings,
            List<Stage> stages) {
        return new ModelInfo(
                base.format(),
                base.writer(),
                base.recipe(),
                flowMap,
                weights.values().stream().mapToLong(Array::length).sum(),
                settings,
                base.description(),
                stages,
                base.artifacts());
    }

    /** Restarts the clocks of finished samples, and carries them from 0 to 1. It adds no noise. */
    public List<Walker> polish(List<Walker> finished) {
        return sampler.walk(
                finished.stream()
                        .map(walker -> walker.at(restarted(walker.state())))
                        .toList(),
                plan);
    }

    private static State restarted(State state) {
        Map<Part, float[]> values = new EnumMap<>(Part.class);
        state.space().parts().forEach(part -> values.put(part, state.values(part)));
        return state.moved(values, 0)
                .withClocks(state.clocks().stream()
                        .map(clock -> clock.equals(Clock.GIVEN) ? clock : new Clock(0, 1))
                        .toList());
    }

    @Override
    public void close() {
        sampler.close();
    }
}
