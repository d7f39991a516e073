package dev.efm.runtime.internal.training;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import dev.efm.api.settings.Settings;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.runtime.internal.archive.Checkpoint;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.objective.Objective;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.sampling.Refiner;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Progress;
import dev.efm.runtime.job.Stage;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The training loop, for flows and flow maps, with or without a teacher. */
public final class Trainer {
    private static final int MOST_FAILURES = 20;
    /** The log is part of every checkpoint, so at this length every other entry is dropped. */
    private static final int MOST_LOGGED = 20_000;

    private static final long VALIDATION_SEED = -1;

    private final Setup setup;
    private final Settings settings;
    private final Budget budget;
    private final Training job;
    private final TrainingListener listener;
    private final Optimizer optimizer;
    private final String machine;
    private final int examplesPerStep;
    private final List<Progress> log = new ArrayList<>();
    private final Map<String, Double> recent = new TreeMap<>();
    private int recentSteps;
    private int failures;
    private long step;
    private double seconds;

    private Trainer(Setup setup, Training job, TrainingListener listener, Optimizer optimizer, String machine) {
        this.setup = setup;
        this.settings = setup.model().settings();
        this.budget = Budget.of(settings);
        this.job = job;
        this.listener = listener;
        this.optimizer = optimizer;
        this.machine = machine;
        this.examplesPerStep = Math.multiplyExact(settings.get(TrainKeys.BATCH), settings.get(TrainKeys.ACCUMULATE));
        Checkpoint checkpoint = setup.checkpoint();
        if (checkpoint != null) {
            optimizer.restore(checkpoint);
            step = checkpoint.position().step();
            seconds = checkpoint.position().seconds();
            log.addAll(checkpoint.position().log());
        }
    }

    /** Trains to the end of the budget and writes the model. Returns false if the run was cancelled first. */
    public static boolean train(Catalog catalog, Engine engine, int threads, Training job, TrainingListener listener) {
        return train(catalog, engine, threads, job, listener, null);
    }

    /** With a crew, its workers take the steps. This process still reads the data, validates and writes. */
    public static boolean train(
            Catalog catalog, Engine engine, int threads, Training job, TrainingListener listener, @Nullable Crew crew) {
        try (Workers workers = new Workers(threads)) {
            Setup setup = Setup.of(catalog, job, listener, workers);
            Settings settings = setup.model().settings();
            Lesson lesson = setup.lesson();
            Batches batches = lesson.batches(setup.corpus().training(), settings.get(TrainKeys.SEED), workers);
            Batches held = lesson.batches(setup.corpus().validation(), VALIDATION_SEED, workers);
            Function<Graph, Program> forward = graph -> engine.compile(graph, setup.teacherWeights());
            String machine = engine.name() + (engine.device().gpu().isPresent() ? " on " + engine.device() : "") + ", "
                    + (crew == null ? threads + " threads, " : crew.size() + " workers, ")
                    + System.getProperty("os.name") + " " + System.getProperty("os.arch") + ", Java "
                    + Runtime.version().feature();
            // The workers close first, so that no program is freed while a thread still runs it.
            try (Optimizer optimizer =
                            new Optimizer(setup.graphs().parameters(), setup.weights(), settings, engine, workers);
                    Stepper stepper = crew == null
                            ? new Learner(lesson, batches, optimizer, engine, workers)
                            : new Averaging(crew, lesson, setup.corpus().description(), batches, optimizer);
                    ShardRunner validator = new ShardRunner(
                            lesson.objective(),
                            forward,
                            workers,
                            engine.device().batch(settings.get(TrainKeys.SHARD)),
                            0);
                    workers) {
                return new Trainer(setup, job, listener, optimizer, machine)
                        .run(stepper, validator, held, setup.graphs().toOnnx(catalog));
            }
        }
    }

    private boolean run(Stepper stepper, ShardRunner validator, Batches held, Map<String, byte[]> onnx) {
        listener.note(String.format(
                Locale.ROOT,
                "%,d examples, %,d held out; %,d parameters%s",
                setup.corpus().training().size(),
                setup.corpus().validation().size(),
                parameterCount(),
                step > 0 ? "; resuming at step " + step : ""));
        if (setup.checkpoint() == null) {
            // From here on there is always a checkpoint, and a disk too small for one is found now.
            writeCheckpoint(onnx);
        }
        long origin = System.nanoTime() - (long) (seconds * 1e9);
        double saved = seconds;
        while (budget.fraction(step, seconds) < 1 && !listener.cancelled()) {
            long logged = step / settings.get(TrainKeys.LOG_STEPS);
            stepper.advance(step, budget.rateFactors(step, stepper.stride(), seconds))
                    .forEach(this::count);
            seconds = (System.nanoTime() - origin) / 1e9;
            Progress progress = progress(Map.of());
            listener.stepped(progress);
            if (budget.fraction(step, seconds) < 1 && seconds - saved >= settings.get(TrainKeys.CHECKPOINT_SECONDS)) {
                save(validate(validator, held), onnx);
                saved = seconds;
            } else if (step / settings.get(TrainKeys.LOG_STEPS) > logged && budget.fraction(step, seconds) < 1) {
                append(progress);
            }
        }
        boolean finished = budget.fraction(step, seconds) >= 1;
        if (step > 0 && optimizer.updates() == 0) {
            throw diverged("the loss or its gradient was not finite in any step");
        }
        save(finished ? validate(validator, held) : Map.of(), onnx);
        if (step > optimizer.updates()) {
            listener.note("steps left out for a loss or gradient that was not finite: " + (step - optimizer.updates()));
        }
        if (!finished) {
            return false;
        }
        ModelFile trained = new ModelFile(info(), optimizer.average(), onnx, null);
        ModelFile refined = setup.refined();
        (refined == null ? trained : Refiner.attach(refined, trained)).write(job.output());
        return true;
    }

    /** Counts a step. One without losses was not finite, and left the weights unchanged. */
    private void count(Map<String, Double> losses) {
        step++;
        failures = losses.isEmpty() ? failures + 1 : 0;
        if (failures == MOST_FAILURES) {
            throw diverged("the loss or its gradient was not finite in " + MOST_FAILURES + " steps in a row");
        }
        losses.forEach((name, sum) -> recent.merge(name, sum / examplesPerStep, Double::sum));
        recentSteps += losses.isEmpty() ? 0 : 1;
    }

    private UserException diverged(String sign) {
        return new UserException(sign + ", at step " + step + "; lower train.rate or train.muon-rate, or check the data"
                + " for extreme values. " + job.checkpoint() + " holds the weights of the last save, for --from");
    }

    /** The averaged weights' loss on the held-out examples, with the same times and noise at every call. */
    private Map<String, Double> validate(ShardRunner validator, Batches held) {
        int size = Math.min(
                settings.get(TrainKeys.BATCH), setup.corpus().validation().size());
        if (size == 0) {
            return Map.of();
        }
        Map<String, Array> weights = optimizer.inputs();
        weights.putAll(Weights.prefixed(Weights.OWN, optimizer.average()));
        Totals totals = new Totals(false);
        int count = (setup.corpus().validation().size() + size - 1) / size;
        for (int number = 0; number < count; number++) {
            validator.run(held.draw(number, size, Long.MAX_VALUE), weights, step, 0, totals);
        }
        double loss = totals.losses().getOrDefault(Objective.LOSS, 0.0) / count / size;
        return Double.isFinite(loss) ? Map.of("validation", loss) : Map.of();
    }

    private Progress progress(Map<String, Double> extra) {
        Map<String, Double> losses = new TreeMap<>(extra);
        recent.forEach((name, sum) -> losses.put(name, sum / recentSteps));
        double rate = budget.rateFactor(Math.max(0, step - 1), seconds) * settings.get(TrainKeys.RATE);
        return new Progress(step, step * examplesPerStep, seconds, budget.fraction(step, seconds), rate, losses);
    }

    private void append(Progress progress) {
        if (log.size() >= MOST_LOGGED) {
            List<Progress> thinned = IntStream.range(0, log.size() / 2)
                    .mapToObj(i -> log.get(2 * i + 1))
                    .toList();
            log.clear();
            log.addAll(thinned);
        }
        log.add(progress);
        recent.clear();
        recentSteps = 0;
    }

    private void save(Map<String, Double> validation, Map<String, byte[]> onnx) {
        if (recentSteps > 0 || log.isEmpty()) {
            append(progress(validation));
        }
        writeCheckpoint(onnx);
        listener.saved(List.copyOf(log));
    }

    private void writeCheckpoint(Map<String, byte[]> onnx) {
        Checkpoint checkpoint =
                new Checkpoint(new Checkpoint.Position(step, optimizer.updates(), seconds, log), optimizer.state());
        ModelFile file = new ModelFile(info(), optimizer.average(), onnx, checkpoint);
        // A finite gradient can still overflow a weight or a moment.
        if (!file.isFinite()) {
            throw diverged("the weights are not finite");
        }
        file.write(job.checkpoint());
    }

    private long parameterCount() {
        return setup.weights().values().stream().mapToLong(Array::length).sum();
    }

    private ModelInfo info() {
        List<Stage> stages = new ArrayList<>(setup.earlier());
        stages.add(new Stage(
                settings.get(FlowKeys.OBJECTIVE),
                setup.teacher() != null,
                setup.corpus().names(),
                setup.corpus().training().size(),
                setup.fingerprint(),
                step,
                step * examplesPerStep,
                seconds,
                machine,
                LocalDate.now(ZoneOffset.UTC).toString()));
        String version =
                Objects.requireNonNullElse(Trainer.class.getPackage().getImplementationVersion(), "development");
        return new ModelInfo(
                ModelFile.FORMAT,
                version,
                setup.recipe(),
                FlowKeys.isFlowMap(settings),
                parameterCount(),
                settings.values(),
                setup.corpus().description(),
                stages,
                setup.artifacts());
    }
}
