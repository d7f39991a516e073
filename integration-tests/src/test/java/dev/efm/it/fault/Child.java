package dev.efm.it.fault;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.tensor.Array;
import dev.efm.cli.Main;
import dev.efm.it.rig.Cli;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.plugins.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The command line in a JVM of its own, which can be killed or starved. It works in a test's directory. */
record Child(Process process, Path errors) implements AutoCloseable {
    static final String TINY = "train points --data data.csv --threads 1 --set network.width=8 --set network.layers=1"
            + " --set train.batch=8 --set train.shard=4 --set train.validation=4 --set train.dropout=0.1"
            + " --set objective.warmup=2 --set objective.anneal=4";

    private static final long PATIENCE = TimeUnit.MINUTES.toNanos(3);

    /** Writes the data of {@link #TINY}. */
    static void writeData(Path directory) throws IOException {
        StringBuilder table = new StringBuilder("id,x\n");
        for (int row = 0; row < 200; row++) {
            table.append(row % 83 + "," + row % 7 + "\n");
        }
        Files.writeString(directory.resolve("data.csv"), table);
    }

    /** Runs a child's command inside this JVM. */
    static Cli here(Path directory, String command) {
        return Cli.run(directory, command.replaceAll("\\S+\\.(csv|efm|smi)", "@$0"));
    }

    static Child efm(Path directory, String heap, String command) throws IOException {
        return start(directory, java(directory, heap, Main.class, List.of(command.split(" "))));
    }

    static List<String> java(Path directory, String heap, Class<?> main, List<String> arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Xmx" + heap,
                // A killed JVM leaves the native library that it unpacked.
                "-Djava.io.tmpdir=" + Files.createDirectories(directory.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        words.addAll(arguments);
        return words;
    }

    static Child start(Path directory, List<String> words) throws IOException {
        Path errors = directory.resolve("stderr");
        return new Child(
                new ProcessBuilder(words)
                        .directory(directory.toFile())
                        .redirectError(errors.toFile())
                        .start(),
                errors);
    }

    static ModelFile model(Path file) {
        return ModelFile.open(new Catalog(Child.class.getClassLoader(), List.of()), file.toString());
    }

    static void assertSameWeights(Path actual, Path expected) {
        Map<String, Array> weights = model(actual).weights();
        Map<String, Array> wanted = model(expected).weights();
        assertThat(weights).isNotEmpty().containsOnlyKeys(wanted.keySet());
        wanted.forEach(
                (name, array) -> assertThat(weights.get(name).floats()).as(name).isEqualTo(array.floats()));
    }

    /** Returns the hidden files that unfinished writes have left. */
    static List<String> drafts(Path directory) {
        return List.of(directory.toFile().list((parent, name) -> name.endsWith(".tmp")));
    }

    /** Waits until something is so, or the child has ended. */
    void await(BooleanSupplier condition) throws InterruptedException {
        await(condition, 20);
    }

    void await(BooleanSupplier condition, int pauseMillis) throws InterruptedException {
        long start = System.nanoTime();
        while (process.isAlive() && !condition.getAsBoolean()) {
            assertThat(System.nanoTime() - start).as("the child hangs").isLessThan(PATIENCE);
            Thread.sleep(pauseMillis);
        }
    }

    /** Sends Ctrl-C's signal. A background job inherits an order to ignore it, and gets SIGTERM, which a JVM treats alike. */
    void interrupt() throws IOException, InterruptedException {
        boolean isDeaf = Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .anyMatch(line -> line.matches("SigIgn:.*[2367abef]"));
        new ProcessBuilder("sh", "-c", "kill -" + (isDeaf ? "TERM " : "INT ") + process.pid())
                .start()
                .waitFor();
    }

    Cli end() throws IOException, InterruptedException {
        await(() -> false);
        return new Cli(process.exitValue(), "", Files.readString(errors));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
