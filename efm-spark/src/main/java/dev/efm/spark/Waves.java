package dev.efm.spark;

import dev.efm.cli.Drawn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** Runs parts as Spark jobs of a bounded size, so that the driver never holds a whole input. */
final class Waves {
    /** With this many parts for each task that runs at once, the wait for a job's last task costs about 2%. */
    private static final int DEPTH = 32;

    private final JavaSparkContext spark;
    private final Broadcast<SharedModel> model;
    private final PartFiles files;
    private final List<Part> queue = new ArrayList<>();
    private Drawn total = Drawn.NOTHING;

    /** What one attempt at a part wrote, and where. */
    record Written(String file, Drawn drawn) implements Serializable {}

    Waves(JavaSparkContext spark, SharedModel model, PartFiles files) {
        this.spark = spark;
        this.model = spark.broadcast(model);
        this.files = files;
    }

    /** Returns the most parts in one job. */
    int size() {
        return DEPTH * Tasks.atOnce(spark);
    }

    /** Queues a part to be drawn and kept. */
    void add(Part part) {
        queue.add(part);
        if (queue.size() >= size()) {
            finish();
        }
    }

    /** Draws and keeps the parts that are queued, and returns the account of all that were kept. */
    Drawn finish() {
        if (!queue.isEmpty()) {
            draw(List.copyOf(queue)).forEach(this::keep);
            queue.clear();
        }
        return total;
    }

    /** Returns one successful attempt at each part. */
    List<Written> draw(List<Part> parts) {
        Broadcast<SharedModel> shared = model;
        String attempts = files.attempts();
        return Tasks.await(() -> spark.parallelize(parts, parts.size())
                        .map(Tasks.guarded(part -> shared.value().write(part, attempts)))
                        .collect())
                .stream()
                .map(Tasks.Outcome::get)
                .toList();
    }

    /** Makes an attempt the next part file. */
    void keep(Written part) {
        files.keep(part.file());
        total = total.plus(part.drawn());
    }
}
