package dev.efm.spark;

import dev.efm.api.plugin.ShippedModel;
import dev.efm.cli.Drawing;
import dev.efm.cli.Invocation;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Insides;
import dev.efm.runtime.Model;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** A model file and its command, as a broadcast value. An executor has one copy, which opens the model for all its tasks. */
final class SharedModel implements Serializable {
    private static final long serialVersionUID = 1;

    private final String[] arguments;
    private final byte[] file;
    private final int cores;
    private final SerializableConfiguration hadoop;
    private transient @Nullable Opened opened;

    private record Opened(Model<?> model, Drawing drawing) {}

    private record Bytes(byte[] file) implements ShippedModel {
        @Override
        public String name() {
            return "broadcast";
        }

        @Override
        public String description() {
            return "The model that the driver sent.";
        }

        @Override
        public InputStream open() {
            return new ByteArrayInputStream(file);
        }
    }

    private SharedModel(String[] arguments, byte[] file, int cores, SerializableConfiguration hadoop) {
        this.arguments = arguments;
        this.file = file;
        this.cores = cores;
        this.hadoop = hadoop;
    }

    static SharedModel of(String[] arguments, JavaSparkContext spark) throws IOException {
        Invocation command = Cluster.parse(arguments);
        try (Efm efm = command.runtime().build()) {
            return new SharedModel(
                    arguments,
                    Insides.bytes(efm, command.model()),
                    spark.getConf().getInt("spark.executor.cores", 0),
                    new SerializableConfiguration(spark.hadoopConfiguration()));
        }
    }

    /** Writes this attempt's own file in a directory. */
    Waves.Written write(Part part, String directory) throws IOException {
        Opened ready = open();
        Path path = new Path(directory, Long.toString(TaskContext.get().taskAttemptId()));
        try (OutputStream out = new BufferedOutputStream(
                PartFiles.systemOf(path, hadoop.value()).create(path))) {
            return new Waves.Written(path.toString(), part.write(ready.model(), ready.drawing(), out));
        }
    }

    /** The model lives as long as the executor. */
    private synchronized Opened open() {
        if (opened == null) {
            Invocation command = Cluster.parse(arguments);
            Bytes bytes = new Bytes(file);
            Efm.Builder runtime = command.runtime().plugin(bytes);
            if (cores > 0 && !command.choosesThreads()) {
                runtime.threads(cores);
            }
            Model<?> model = runtime.build().open(bytes.name(), command.settings());
            opened = new Opened(model, command.drawing(model.modality()));
        }
        return opened;
    }
}
