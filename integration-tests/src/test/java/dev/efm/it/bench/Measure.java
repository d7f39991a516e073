package dev.efm.it.bench;

import dev.efm.api.Notices;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.Modality;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.job.Progress;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.ToLongBiFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs one task of EFM in {@link Turns}, in a process of its own. The peers take the same options. */
@Command(name = "measure")
public final class Measure implements Callable<Integer> {
    private static final int MATRIX = 768;

    @Parameters(index = "0", description = "train, sample or peak")
    String task;

    @Parameters(index = "1", arity = "0..1", description = "The model to sample, or to train on from.")
    String model;

    @Option(names = "--recipe", description = "The recipe, and with --set the settings, of the model to train.")
    String recipe;

    @Option(names = "--data")
    Path data;

    @Option(names = "--given")
    Path given;

    @Option(names = "--set")
    Map<String, String> settings = new HashMap<>();

    @Option(names = "--engine")
    String engine = "counting";

    @Option(names = "--threads")
    int threads;

    @Option(names = "--seconds")
    double seconds;

    @Option(names = "--steps")
    int steps = 4;

    @Option(names = "--size")
    int size;

    @Option(names = "--count", description = "The samples in one request.")
    int count;

    private final CountingEngine counter = new CountingEngine();
    private final Map<String, Double> results = new LinkedHashMap<>();

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Measure()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        try (Efm efm =
                Efm.builder().plugin(counter).engine(engine).threads(threads).build()) {
            switch (task) {
                case "train" -> train(efm);
                case "sample" -> {
                    try (Model<?> opened = efm.open(model, settings)) {
                        sample(opened);
                    }
                }
                default -> peak();
            }
        }
        Path status = Path.of("/proc/self/status");
        for (String line : Files.exists(status) ? Files.readAllLines(status) : List.<String>of()) {
            if (line.startsWith("VmHWM")) {
                results.put("peak_mb", Double.parseDouble(line.replaceAll("\\D", "")) / 1024);
            }
        }
        Turns.print(results);
        return 0;
    }

    private void train(Efm efm) {
        Training job = Training.of(recipe, Path.of("trained-on-" + engine + ".efm"))
                .warmStart(model)
                .data(data)
                .force(true);
        settings.forEach(job::set);
        job.set("train.validation", 0).set("train.checkpoint-seconds", 1e6).set("train.minutes", 1e6);
        Turns turns = new Turns(seconds, counter::operations);
        efm.train(job, new TrainingListener() {
            @Override
            public void stepped(Progress progress) {
                turns.reached(progress.examples());
            }

            @Override
            public boolean cancelled() {
                return turns.isOver();
            }
        });
    }

    /** What {@code efm sample} does: every sample is decoded and judged, and the valid ones are written. */
    private <T> void sample(Model<T> opened) throws IOException {
        List<T> prompts = given == null ? List.of() : opened.readGiven(given, Notices.IGNORE);
        Modality<T> modality = opened.modality();
        Sampling plain = Sampling.of(1).withSteps(steps);
        Sampling one = size == 0 ? plain : plain.withSize(size, size);
        SplittableRandom seeds = new SplittableRandom(0);
        try (Sink<T> sink = modality.write(
                modality.formats().get(0),
                OutputStream.nullOutputStream(),
                opened.info().description())) {
            ToLongBiFunction<Sampling, List<T>> draw = (request, around) -> {
                Sampling seeded = request.withSeed(seeds.nextLong());
                (around.isEmpty() ? opened.sample(seeded) : opened.sample(seeded, around))
                        .forEach(sample -> write(modality, sample, sink));
                return request.count() * Math.max(1, around.size());
            };
            new Turns(seconds, counter::operations).take(() -> draw.applyAsLong(one.withCount(count), prompts));
            long start = System.nanoTime();
            long drawn = 0;
            while (System.nanoTime() - start < seconds * 1e9 / 2) {
                drawn += draw.applyAsLong(one, prompts.subList(0, Math.min(1, prompts.size())));
            }
            results.put("latency_ms", (System.nanoTime() - start) / 1e6 / drawn);
        }
    }

    private static <T> void write(Modality<T> modality, T sample, Sink<T> sink) {
        try {
            if (modality.verdict(sample) != Verdict.INVALID) {
                sink.write(sample);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Every thread multiplies by a constant matrix, which is packed once: the engine's fastest case. */
    private void peak() {
        Array matrix = Array.zeros(MATRIX, MATRIX);
        Arrays.fill(matrix.floats(), 1f / MATRIX);
        Tensor x = Tensor.input("x", Shape.of(MATRIX, MATRIX));
        for (int i = 0; i < 8; i++) {
            x = x.matmul(Tensor.constant(matrix));
        }
        try (Program program = counter.compile(new Graph(Map.of("y", x)), Map.of());
                Workers workers = new Workers(threads)) {
            List<Map<String, Array>> inputs = Collections.nCopies(4 * threads, Map.of("x", matrix));
            new Turns(seconds / 4, counter::operations)
                    .take(() -> workers.map(inputs, program::run).size());
        }
    }
}
