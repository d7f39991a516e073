package dev.efm.cli;

import dev.efm.runtime.Efm;
import dev.efm.runtime.job.Training;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code efm train} and {@code efm distill} share. */
abstract class LearningCommand extends Subcommand {
    private static final int INTERRUPTED = 130;

    @Option(names = "--data", arity = "1..*", paramLabel = "FILE", description = "The training data.")
    private List<Path> data = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL.efm",
            description = "The model to write (default: model.efm).")
    private Path output = Path.of("model.efm");

    @Option(names = "--minutes", paramLabel = "M", description = "The wall-clock budget, summed over resumes.")
    private @Nullable Double minutes;

    @Option(
            names = "--validation",
            paramLabel = "FILE",
            description = "Data for the validation loss (default: a part held out).")
    private @Nullable Path validation;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings in YAML or properties, under those of --set.")
    private @Nullable Path config;

    @Option(names = "--from", paramLabel = "MODEL", description = "Start from this model's weights.")
    private @Nullable String warmStart;

    @Option(names = "--resume", description = "Go on from the checkpoint beside the model.")
    private boolean resume;

    @Option(names = "--force", description = "Overwrite an existing model and checkpoint.")
    private boolean force;

    @Mixin
    private RunOptions options = new RunOptions();

    abstract Training job(Path model);

    @Override
    Optional<RunOptions> runOptions() {
        return Optional.of(options);
    }

    @Override
    String memoryAdvice() {
        return "lower train.shard, train.batch, --threads or the amount of data, or " + super.memoryAdvice();
    }

    @Override
    int run(Efm efm, Console console) {
        Training job = job(output).resume(resume).force(force);
        data.forEach(job::data);
        options.settings().forEach(job::set);
        options.seed().ifPresent(seed -> job.set("train.seed", seed));
        Optional.ofNullable(minutes).ifPresent(budget -> job.set("train.minutes", budget));
        Optional.ofNullable(validation).ifPresent(job::validation);
        Optional.ofNullable(config).ifPresent(job::config);
        Optional.ofNullable(warmStart).ifPresent(job::warmStart);
        new TrainingLog(output).checkWritable();
        try (TrainingDisplay display = new TrainingDisplay(console, output)) {
            boolean finished = venue().train(efm, job, display);
            display.finish(
                    finished ? "wrote " + output : "stopped, and saved " + job.checkpoint() + "; go on with --resume");
            return finished ? 0 : INTERRUPTED;
        }
    }
}
