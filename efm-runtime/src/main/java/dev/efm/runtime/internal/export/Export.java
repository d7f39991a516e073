package dev.efm.runtime.internal.export;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import dev.efm.api.state.Clock;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.archive.Json;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.sampling.Sampler;
import dev.efm.runtime.internal.sampling.Walker;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Step;
import dev.efm.sdk.output.AtomicFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * One model, to be written as a directory.
 *
 * @param engine runs the test vectors
 * @param sampler plans the steps
 */
public record Export(Assembly model, ModelFile file, Catalog catalog, Engine engine, Sampler sampler) {
    private static final String DESCRIPTION = "export.json";
    private static final String VECTORS = "vectors.npz";
    private static final int FORMAT = 1;
    private static final int RECORDED_STEPS = 4;

    /**
     * Writes the files, and returns them. The description comes last, so a directory that has one is complete.
     *
     * @param stepCounts those to write plans for
     * @param walker the sample whose runs become the test vectors
     */
    public List<Path> write(Path directory, Set<Integer> stepCounts, Optional<Walker> walker) {
        Engine.Onnx onnx = Graphs.writer(catalog)
                .orElseThrow(() -> new UserException("exporting needs an engine that writes ONNX; add "
                        + catalog.published(Kind.ENGINE, "onnx").orElse("one") + " to the class path"));
        Graphs graphs = Graphs.of(model, file.info().flowMap());
        graphs.checkFits(file.weights());
        Map<String, Array> weights = Weights.prefixed(Weights.OWN, file.weights());
        prepare(directory);

        List<Path> written = new ArrayList<>();
        BiConsumer<String, AtomicFile.Content> save = (name, content) -> {
            AtomicFile.write(directory.resolve(name), content);
            written.add(directory.resolve(name));
        };
        Map<String, Object> ports = new TreeMap<>();
        graphs.byName().forEach((name, graph) -> {
            Object described = Ports.of(graph, weights.keySet());
            ports.put(name, described);
            save.accept(
                    name + ".onnx",
                    out -> out.write(onnx.write(
                            graph,
                            weights,
                            Map.of("efm.model", Json.text(manifest()), "efm.ports", Json.text(described)))));
        });
        walker.ifPresent(sample -> save.accept(VECTORS, out -> Npz.write(record(sample), out)));

        Map<String, Object> plans = new TreeMap<>();
        stepCounts.forEach(steps -> plans.put(steps.toString(), plan(steps)));
        Map<String, Object> description = new TreeMap<>(
                Map.of("format", FORMAT, "model", manifest(), "space", space(), "graphs", ports, "plans", plans));
        save.accept(DESCRIPTION, out -> out.write((Json.text(description) + "\n").getBytes(StandardCharsets.UTF_8)));
        return written;
    }

    /** Clears an earlier export, which may have files that this one has not. Nothing else is touched. */
    private static void prepare(Path directory) {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new UserException("cannot export to " + directory + ": it is a file; name a directory");
        }
        List<String> own = List.of(DESCRIPTION, VECTORS, Graphs.TRANSPORT + ".onnx", Graphs.INSERTION + ".onnx");
        try {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            for (String name : own) {
                Files.deleteIfExists(directory.resolve(name));
            }
        } catch (IOException e) {
            throw new UserException("cannot export to " + directory + ": cannot write " + e.getMessage(), e);
        }
    }

    /** Returns the file's manifest, with the settings that the model was opened with. */
    private ModelInfo manifest() {
        ModelInfo info = file.info();
        return new ModelInfo(
                info.format(),
                info.writer(),
                info.recipe(),
                info.flowMap(),
                info.parameters(),
                model.settings().values(),
                info.description(),
                info.stages(),
                info.artifacts());
    }

    private Map<String, Object> space() {
        Map<String, Object> parts = new TreeMap<>();
        model.space()
                .channels()
                .forEach((part, channel) ->
                        parts.put(part.key(), Map.of("categorical", channel.categorical(), "width", channel.width())));
        return Map.of("limit", model.space().limit(), "noise", model.course().scale(), "parts", parts);
    }

    /** For each step, the inputs that are the same for every state, and the levels of what each step so far inserted. */
    private List<Map<String, Object>> plan(int count) {
        List<Map<String, Object>> plan = new ArrayList<>();
        List<Clock> clocks = new ArrayList<>();
        for (Step step : sampler.plan(0, 1, count)) {
            if (step.inserted() > 0) {
                clocks.add(new Clock(step.from(), 1));
            }
            Map<String, Object> entry = new TreeMap<>();
            entry.put(Graphs.TRANSPORT, pass(clocks, sampler.toldStart(step), step, step.to()));
            if (step.inserted() > 0) {
                Map<String, Object> insertion = pass(clocks, step.from(), step, step.from());
                insertion.put("state/" + Inputs.LEFT, 1 - model.schedule().fraction(step.from()));
                insertion.put("state/" + Inputs.SHARE, model.schedule().share(step.from(), step.to()));
                entry.put(Graphs.INSERTION, insertion);
                entry.put("share", sampler.share(step));
            }
            plan.add(entry);
        }
        return plan;
    }

    private Map<String, Object> pass(List<Clock> clocks, double from, Step step, double filledTo) {
        Map<String, Object> inputs = new TreeMap<>();
        inputs.put("state/" + Inputs.GROWN, model.grown(step.from(), filledTo));
        Map.of(Inputs.FROM, from, Inputs.TO, step.to()).forEach((name, time) -> {
            inputs.put("state/" + name, time);
            inputs.put(
                    "levels/" + name,
                    clocks.stream()
                            .map(clock -> model.course().level(clock.local(time)))
                            .toList());
        });
        return inputs;
    }

    /** Returns every input and output of the real sampler, as {@code STEP/GRAPH/input/NAME} and so on. */
    private Map<String, Array> record(Walker walker) {
        Map<String, Array> vectors = new LinkedHashMap<>();
        Recorder recorder = new Recorder(engine);
        try (Sampler recorded = Sampler.open(model, file, recorder, false)) {
            List<Walker> current = List.of(walker);
            List<Step> plan = recorded.plan(0, 1, RECORDED_STEPS);
            for (int step = 0; step < plan.size(); step++) {
                current = recorded.step(current, plan.get(step));
                vectors.putAll(Weights.prefixed(step + "/", recorder.take()));
            }
        }
        return vectors;
    }
}
