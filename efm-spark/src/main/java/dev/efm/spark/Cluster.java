package dev.efm.spark;

import dev.efm.api.UserException;
import dev.efm.cli.Drawing;
import dev.efm.cli.Drawn;
import dev.efm.cli.Invocation;
import dev.efm.cli.Venue;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Insides;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Does the work of {@code sample}, {@code train}, {@code distill} and {@code refine} on Spark's executors. */
final class Cluster implements Venue {
    private final String[] arguments;
    private final Supplier<JavaSparkContext> context;
    private final SampleOptions sampling = new SampleOptions();
    private final CrewOptions training = new CrewOptions();

    private static final class SampleOptions {
        @Option(
                names = "--part-size",
                paramLabel = "N",
                description = "The samples drawn for each part file (default: 10000).")
        int partSize = 10_000;
    }

    private static final class CrewOptions {
        @Option(
                names = "--workers",
                paramLabel = "W",
                description = "The tasks that share each batch (default: as many as run at once).")
        @Nullable
        Integer workers;

        @Option(
                names = "--local-steps",
                paramLabel = "K",
                description = "The steps that each takes between averages (default: 16).")
        int localSteps = 16;
    }

    Cluster(String[] arguments, Supplier<JavaSparkContext> context) {
        this.arguments = arguments.clone();
        this.context = context;
    }

    /** Parses a command on an executor, as the driver did. */
    static Invocation parse(String[] arguments) {
        return new Invocation(arguments, new Cluster(arguments, () -> {
            throw new IllegalStateException("an executor cannot start jobs");
        }));
    }

    @Override
    public Map<String, Object> options() {
        return Map.of("sample", sampling, "train", training, "distill", training, "refine", training);
    }

    @Override
    public <T> Drawn sample(
            Model<T> model,
            Drawing drawing,
            @Nullable Consumer<Consumer<T>> given,
            @Nullable String output,
            OutputStream stream)
            throws IOException {
        int partSize = positive("--part-size", sampling.partSize);
        if (output == null) {
            throw new UserException("on Spark, sample needs -o: a directory that every executor can write to, whose"
                    + " extension picks the format of its part files, as in -o samples."
                    + drawing.format());
        }
        JavaSparkContext spark = context.get();
        String extension = drawing.format() + (drawing.gzip() ? ".gz" : "");
        try (PartFiles files = new PartFiles(output, extension, spark.hadoopConfiguration())) {
            Waves waves = new Waves(spark, SharedModel.of(arguments, spark), files);
            Drawn drawn = new Partition<T>(drawing, partSize, waves).run(given);
            files.commit();
            return drawn;
        }
    }

    @Override
    public boolean train(Efm efm, Training job, TrainingListener listener) {
        int localSteps = positive("--local-steps", training.localSteps);
        int workers = training.workers == null ? Tasks.atOnce(context.get()) : positive("--workers", training.workers);
        SparkCrew crew = new SparkCrew(context.get(), arguments, workers, localSteps);
        return Insides.train(efm, job, listener, crew);
    }

    private static int positive(String option, int value) {
        if (value < 1) {
            throw new UserException(option + " must be at least 1, not " + value);
        }
        return value;
    }
}
