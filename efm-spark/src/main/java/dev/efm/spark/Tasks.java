package dev.efm.spark;

import dev.efm.api.UserException;
import java.io.Serializable;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.jspecify.annotations.Nullable;

/** What the jobs of sampling and training share. */
final class Tasks {
    private Tasks() {}

    /** A task's value, or a user's mistake, which as an exception would be retried and end in a stack trace. */
    record Outcome<T>(@Nullable T value, @Nullable String mistake) implements Serializable {
        T get() {
            if (mistake != null) {
                throw new UserException(mistake);
            }
            return Objects.requireNonNull(value);
        }
    }

    /** Returns how many tasks the cluster runs at once. */
    static int atOnce(JavaSparkContext spark) {
        return Math.max(1, spark.defaultParallelism() / cores(spark));
    }

    /** Returns the cores of one task. */
    static int cores(JavaSparkContext spark) {
        return (int) Math.ceil(spark.getConf().getDouble("spark.task.cpus", 1));
    }

    static <A, B> Function<A, Outcome<B>> guarded(Function<A, B> task) {
        return argument -> {
            try {
                return new Outcome<>(task.call(argument), null);
            } catch (UserException e) {
                return new Outcome<>(null, e.getMessage());
            }
        };
    }

    /** Runs a job. Spark's failures are checked exceptions that it does not declare, with a stack trace in the message. */
    static <T> T await(Callable<T> job) {
        try {
            return job.call();
        } catch (Exception e) {
            String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new IllegalStateException("Spark gave up: " + reason, e);
        }
    }
}
