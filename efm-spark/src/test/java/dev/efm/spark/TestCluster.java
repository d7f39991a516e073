package dev.efm.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.cli.Main;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A {@link Driver} with two executors, each a process of its own. One that is killed is replaced. */
final class TestCluster implements AutoCloseable {
    private final Path directory;
    private final Path log;
    private final Process driver;
    private final Writer commands;
    private final BufferedReader answers;

    record Run(int code, String said) {
        Run succeeds() {
            assertThat(code).as(said).isZero();
            return this;
        }

        void refuses(String words) {
            assertThat(code).as(said).isEqualTo(2);
            assertThat(said).contains(words).doesNotContain("\tat ", "Exception");
        }
    }

    TestCluster(Path directory) throws IOException {
        this.directory = directory;
        this.log = directory.resolve("driver.log");
        // Spark loads the driver's class together with its jars.
        Path classes = Path.of("target/test-classes").toAbsolutePath();
        Path jar = directory.resolve("driver.jar");
        String name = Driver.class.getName().replace('.', '/') + ".class";
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            zip.putNextEntry(new ZipEntry(name));
            Files.copy(classes.resolve(name), zip);
        }
        this.driver = Submit.command(
                        directory,
                        "local-cluster[2,1,1024]",
                        "--jars",
                        Submit.JAR.toString(),
                        "--class",
                        Driver.class.getName(),
                        jar.toString())
                .redirectError(log.toFile())
                .start();
        this.commands = driver.outputWriter(StandardCharsets.UTF_8);
        this.answers = driver.inputReader(StandardCharsets.UTF_8);
    }

    /** Runs a command on the cluster. Its words are separated by spaces, and {@code @} stands for the directory. */
    Run run(String command) throws IOException {
        start(command);
        return await();
    }

    void start(String command) throws IOException {
        commands.write(String.join("\t", words(command)) + "\n");
        commands.flush();
    }

    Run await() throws IOException {
        StringBuilder said = new StringBuilder();
        for (String line = answers.readLine(); line != null; line = answers.readLine()) {
            if (line.startsWith(Driver.EXIT)) {
                return new Run(Integer.parseInt(line.substring(Driver.EXIT.length())), said.toString());
            }
            said.append(line).append('\n');
        }
        throw new IOException("the driver ended: " + said + log());
    }

    /** Runs a command in this process, with no Spark. */
    Run alone(String command) {
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        int code = Main.run(words(command), said, new PrintStream(said, true, StandardCharsets.UTF_8));
        return new Run(code, said.toString(StandardCharsets.UTF_8));
    }

    /** Kills an executor as soon as a condition holds, and waits for Spark to notice. */
    void killAnExecutorWhen(Callable<Boolean> condition) throws Exception {
        waitFor(() -> condition.call() && executor().isPresent());
        int lost = lostExecutors();
        executor().orElseThrow().destroyForcibly();
        waitFor(() -> lostExecutors() > lost);
    }

    /** Sends the driver SIGTERM as soon as a condition holds. */
    void interruptWhen(Callable<Boolean> condition) throws Exception {
        waitFor(condition);
        driver.toHandle().destroy();
    }

    private Optional<ProcessHandle> executor() {
        return driver.children()
                .filter(child -> child.info().command().orElse("").contains("java"))
                .findFirst();
    }

    private int lostExecutors() throws IOException {
        return log().split("Lost executor", -1).length - 1;
    }

    private void waitFor(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            assertThat(driver.isAlive() && !answers.ready())
                    .as("the job still runs")
                    .isTrue();
            Thread.sleep(10);
        }
    }

    String log() throws IOException {
        return Files.readString(log, StandardCharsets.ISO_8859_1);
    }

    private String[] words(String command) {
        return Arrays.stream(command.split(" "))
                .map(word -> word.replace("@", directory + "/"))
                .toArray(String[]::new);
    }

    @Override
    public void close() throws IOException {
        List<ProcessHandle> executors = driver.descendants().toList();
        commands.close();
        driver.onExit().completeOnTimeout(driver, 30, TimeUnit.SECONDS).join().destroyForcibly();
        executors.forEach(ProcessHandle::destroyForcibly);
    }
}
