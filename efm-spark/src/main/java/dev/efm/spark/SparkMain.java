package dev.efm.spark;

import dev.efm.cli.Main;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The entry point for {@code spark-submit}. It takes the commands and options of {@code efm}. */
public final class SparkMain {
    private @Nullable JavaSparkContext context;

    private SparkMain() {}

    /** Runs one command. Only a failure exits, since a cluster manager takes any exit for one. */
    public static void main(String[] arguments) {
        Main.configureLibraries();
        SparkMain application = new SparkMain();
        int code = run(arguments, new FileOutputStream(FileDescriptor.out), System.err, application::context);
        if (application.context != null) {
            application.context.stop();
        }
        if (code != 0) {
            System.exit(code);
        }
    }

    /** Runs one command, and returns its exit code. The context is asked for once the command needs it. */
    public static int run(String[] arguments, OutputStream out, PrintStream err, Supplier<JavaSparkContext> context) {
        return Main.run(arguments, out, err, new Cluster(arguments, context));
    }

    private JavaSparkContext context() {
        if (context == null) {
            context = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "efm"));
        }
        return context;
    }
}
