package dev.efm.spark;

import dev.efm.runtime.internal.training.Crew;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A crew whose round is one Spark job, with a task for each worker. Spark runs a lost task again. */
final class SparkCrew implements Crew {
    private final JavaSparkContext spark;
    private final String[] arguments;
    private final int size;
    private final int localSteps;
    private @Nullable Broadcast<SharedTrainees> trainees;

    SparkCrew(JavaSparkContext spark, String[] arguments, int size, int localSteps) {
        this.spark = spark;
        this.arguments = arguments;
        this.size = size;
        this.localSteps = localSteps;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int localSteps() {
        return localSteps;
    }

    @Override
    public void brief(Briefing briefing) {
        trainees = spark.broadcast(new SharedTrainees(arguments, Tasks.cores(spark), briefing));
    }

    /** The results are summed in the order of the tasks, so a run does not depend on where or when they ran. */
    @Override
    public Result run(Snapshot start, List<Task> tasks) {
        Broadcast<SharedTrainees> workers = Objects.requireNonNull(trainees);
        List<Tasks.Outcome<Result>> results = Tasks.await(() -> {
            Broadcast<Snapshot> state = spark.broadcast(start);
            try {
                return spark.parallelize(tasks, tasks.size())
                        .map(Tasks.guarded(task -> workers.value().run(state.value(), task)))
                        .collect();
            } finally {
                state.destroy(false);
            }
        });
        return results.stream().map(Tasks.Outcome::get).reduce(Result::plus).orElseThrow();
    }
}
