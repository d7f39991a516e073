package dev.efm.runtime;

import dev.efm.api.Internal;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.Modality;
import dev.efm.api.state.Datum;
import dev.efm.api.state.State;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.export.Export;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.sampling.Density;
import dev.efm.runtime.internal.sampling.Launch;
import dev.efm.runtime.internal.sampling.Refiner;
import dev.efm.runtime.internal.sampling.Sampler;
import dev.efm.runtime.internal.sampling.Walker;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.internal.wiring.Host;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Step;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A trained model. It is thread-safe, and holds native memory and threads until it is closed. Its streams are lazy and
 * ordered, and hold only a few batches at a time. They include invalid samples: nothing is repaired or redrawn.
 *
 * @param <T> a sample as users hold it, such as a molecule
 */
public final class Model<T> implements AutoCloseable {
    private final Assembly assembly;
    private final Modality<T> modality;
    private final Domain<T> domain;
    private final ModelFile file;
    private final Engine engine;
    private final Sampler sampler;
    private final Optional<Refiner> refiner;
    private final Launch launch;
    private final Workers workers;
    private @Nullable Density density;
    private boolean closed;

    @SuppressWarnings("unchecked") // The domain was made by the modality, so both have one sample type.
    Model(Assembly assembly, ModelFile file, Host host, boolean asStored) {
        this.assembly = assembly;
        this.modality = (Modality<T>) assembly.modality();
        this.domain = (Domain<T>) assembly.domain();
        this.file = file;
        this.engine = host.engine();
        this.refiner = Refiner.open(assembly, file, engine, asStored);
        try {
            this.sampler = Sampler.open(assembly, file, engine, asStored);
        } catch (RuntimeException e) {
            refiner.ifPresent(Refiner::close);
            throw e;
        }
        this.launch = new Launch(assembly, host.catalog(), file.info().flowMap());
        this.workers = new Workers(host.threads());
    }

    /** Returns the manifest. */
    public ModelInfo info() {
        return file.info();
    }

    /** Returns the modality, which judges and writes samples. */
    public Modality<T> modality() {
        return modality;
    }

    /** Returns the steps that a request takes, with the share of the elements that each inserts. */
    public List<Step> plan(Sampling sampling) {
        return sampler.plan(0, 1, launch.steps(sampling));
    }

    /** Returns the most runs of a network that one sample of a request takes, the head's and the refiner's included. */
    public int networkCalls(Sampling sampling) {
        return sampler.networkCalls(plan(sampling)) + assembly.settings().get(FlowKeys.REFINE_STEPS);
    }

    /** Draws samples. */
    public Stream<T> sample(Sampling sampling) {
        return grow(sampling, starts(List.of()), List.of());
    }

    /** Grows the request's number of samples around each of the given ones, in their order. */
    public Stream<T> sample(Sampling sampling, List<T> given) {
        return given.isEmpty() ? Stream.empty() : grow(sampling, starts(given), given);
    }

    /**
     * Stops one sample at a time s, to draw many completions from it. The request's steps cover the time from 0 to s.
     *
     * @param given what to grow around, or null to start from nothing
     */
    public Partial<T> advance(Sampling sampling, @Nullable T given, double time) {
        if (!(time > 0 && time < 1)) {
            throw new UserException("a sample can be stopped at a time between 0 and 1, not at " + time);
        }
        List<T> prompts = given == null ? List.of() : List.of(given);
        State start = starts(prompts).get(0);
        List<Step> plan = sampler.plan(0, time, launch.steps(sampling));
        Walker walker = launch.walker(sampling, start, 0);
        return new Partial<>(
                this,
                prompts,
                workers.map(List.of(walker), only -> sampler.walk(List.of(only), plan))
                        .get(0)
                        .get(0)
                        .state());
    }

    /**
     * Returns, for the samples that {@link #sample} would draw, the model's guess after every step: where one jump
     * to the end would take the elements that are present. The latents themselves look like noise until late.
     *
     * @param given what to grow around; empty to start from nothing
     */
    public List<List<T>> trace(Sampling sampling, List<T> given) {
        List<State> starts = starts(given);
        List<Walker> walkers = LongStream.range(0, sampling.count() * starts.size())
                .mapToObj(i -> launch.walker(sampling, starts.get((int) (i / sampling.count())), i))
                .toList();
        return workers.map(walkers, walker -> {
            List<T> frames = new ArrayList<>();
            List<Walker> current = List.of(walker);
            for (Step step : plan(sampling)) {
                current = sampler.step(current, step);
                List<Walker> finished = step.to() < 1 ? sampler.step(current, new Step(step.to(), 1, 0)) : current;
                frames.add(domain.decode(finished.get(0).state().round()));
            }
            return frames;
        });
    }

    /**
     * Returns the log-density of a sample of real vectors under the model's flow, by the change of variables, given its
     * size and the time at which each element was inserted.
     *
     * @param steps the number of fourth-order steps that cover the time from 0 to 1
     */
    public synchronized double logDensity(T sample, double[] insertionTimes, int steps) {
        if (closed) {
            throw new IllegalStateException("the model is closed");
        }
        if (density == null) {
            density = new Density(assembly, file.weights(), engine);
        }
        return density.of(domain.encode(sample), insertionTimes, steps) + domain.logJacobian(sample);
    }

    /** Reads a file of samples. */
    public List<T> read(Path input, Notices notices) {
        List<T> samples = new ArrayList<>();
        modality.read(input, assembly.settings(), notices, samples::add);
        return samples;
    }

    /** Reads a file of samples to grow around. Those that the model cannot use are reported, and left out. */
    public List<T> readGiven(Path input, Notices notices) {
        List<T> samples = new ArrayList<>();
        readGiven(input, notices, samples::add);
        return samples;
    }

    /** The same for a file of any length, whose samples are handed over one by one. */
    @Internal
    public void readGiven(Path input, Notices notices, Consumer<T> sink) {
        modality.read(input, assembly.settings(), notices, sample -> {
            domain.prompt(sample);
            domain.cautions(sample).forEach(notices::note);
            sink.accept(sample);
        });
    }

    /**
     * Draws the samples that are scored against a reference. A modality that generates for given inputs takes those,
     * and their number, from the reference; the ones that the model cannot use are reported, and left out.
     */
    @Internal
    public List<T> sampleFor(Sampling sampling, List<T> reference, Notices notices) {
        List<T> prompts = modality.promptsFor(reference);
        if (prompts.isEmpty()) {
            return sample(sampling).toList();
        }
        List<T> usable = new ArrayList<>();
        Set<T> refused = new HashSet<>();
        for (T prompt : prompts) {
            try {
                domain.prompt(prompt);
                usable.add(prompt);
            } catch (UserException e) {
                if (refused.add(prompt)) {
                    notices.skipped("the reference " + prompt, String.valueOf(e.getMessage()));
                }
            }
        }
        return sample(sampling.withCount(1), usable).toList();
    }

    /** Scores samples with the modality's metrics. */
    public Map<String, Double> evaluate(Evaluation<T> evaluation, Notices notices) {
        Evaluation<T> described = new Evaluation<>(
                evaluation.samples(),
                evaluation.asked(),
                evaluation.reference(),
                evaluation.training(),
                info().description());
        return modality.evaluate(described, assembly.settings(), notices);
    }

    /** Writes the model into a directory as ONNX graphs that hold their weights, as {@code efm export} does. */
    public List<Path> export(Path directory) {
        return export(directory, List.of(), null, Notices.IGNORE);
    }

    /**
     * Exports the model, and returns the files.
     *
     * @param steps step counts to write plans for, besides 1, 2, 4, 10 and the model's own
     * @param given what the sample of the test vectors grows around, or null
     */
    @Internal
    public List<Path> export(Path directory, List<Integer> steps, @Nullable T given, Notices notices) {
        Sampling one = Sampling.of(1);
        Set<Integer> counts = new HashSet<>(List.of(1, 2, 4, 10, launch.steps(one)));
        steps.forEach(count -> counts.add(launch.steps(one.withSteps(count))));
        Optional<Walker> walker = Optional.empty();
        try {
            walker = Optional.of(launch.walker(
                    one, starts(given == null ? List.of() : List.of(given)).get(0), 0));
        } catch (UserException e) {
            if (given != null) {
                throw e;
            }
            notices.note("the export has no test vectors: " + e.getMessage());
        }
        if (Refiner.isIn(file)) {
            notices.note("the export leaves out the model's refiner");
        }
        return new Export(assembly, file, launch.catalog(), engine, sampler).write(directory, counts, walker);
    }

    /** A start is made when it is asked for, since one with conditions on its pairs is far larger than its sample. */
    private List<State> starts(List<T> given) {
        if (given.isEmpty()) {
            return List.of(State.start(assembly.space(), domain.blank()));
        }
        List<T> kept = List.copyOf(given);
        return new AbstractList<>() {
            @Override
            public State get(int index) {
                return State.start(assembly.space(), domain.prompt(kept.get(index)));
            }

            @Override
            public int size() {
                return kept.size();
            }
        };
    }

    /** Grows from each start. {@code given} holds the sample behind each, or nothing. */
    Stream<T> grow(Sampling sampling, List<State> starts, List<T> given) {
        starts.forEach(start -> launch.check(sampling, start));
        List<Step> plan = sampler.plan(starts.get(0).time(), 1, launch.steps(sampling));
        long total = Math.multiplyExact(sampling.count(), starts.size());
        // A short request is shared among the threads. A GPU takes one run at a time, while the next is prepared.
        int lanes = engine.device().gpu().isPresent() ? Math.min(2, workers.threads()) : workers.threads();
        long batch = Math.min(engine.device().batch(assembly.settings().get(FlowKeys.SAMPLE_BATCH)), total / lanes + 1);
        Iterator<List<T>> batches = workers.stream(
                LongStream.iterate(0, first -> first < total, first -> first + batch)
                        .iterator(),
                first -> {
                    Map<Integer, State> made = new HashMap<>();
                    List<Walker> walkers = LongStream.range(first, Math.min(total, first + batch))
                            .mapToObj(i -> launch.walker(
                                    sampling, made.computeIfAbsent((int) (i / sampling.count()), starts::get), i))
                            .toList();
                    List<Walker> walked = sampler.walk(walkers, plan);
                    List<Walker> done =
                            refiner.map(stage -> stage.polish(walked)).orElse(walked);
                    return IntStream.range(0, done.size())
                            .mapToObj(i -> {
                                Datum datum = done.get(i).state().round();
                                return given.isEmpty()
                                        ? domain.decode(datum)
                                        : domain.decode(datum, given.get((int) ((first + i) / sampling.count())));
                            })
                            .toList();
                },
                workers.threads() + 1);
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(batches, Spliterator.ORDERED), false)
                .flatMap(List::stream);
    }

    /** Frees the model's threads and native memory. Streams that are still open then throw. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            workers.close();
            sampler.close();
            refiner.ifPresent(Refiner::close);
            if (density != null) {
                density.close();
            }
        }
    }
}
