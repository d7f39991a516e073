package dev.efm.it.bench;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** A process that takes {@link Turns}. */
final class Runner implements AutoCloseable {
    /** Long enough for the last runner's threads to stop spinning. */
    private static final long PAUSE_MILLIS = 200;

    private final List<String> command;
    private final Process process;
    private final BufferedReader answers;
    private final List<Map<String, Double>> turns = new ArrayList<>();

    Runner(List<String> command) throws IOException {
        this.command = command;
        this.process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        this.answers = process.inputReader(StandardCharsets.UTF_8);
    }

    /** Waits for the next line of figures. */
    Map<String, Double> answer() throws IOException {
        for (String line = answers.readLine(); line != null; line = answers.readLine()) {
            if (line.startsWith("{")) {
                return new ObjectMapper().readValue(line, new TypeReference<>() {});
            }
        }
        throw new IOException("no answer from " + String.join(" ", command));
    }

    void turn() throws IOException, InterruptedException {
        Thread.sleep(PAUSE_MILLIS);
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        turns.add(answer());
    }

    /** Returns the median of each figure over the turns, with those that the process gives as it ends. */
    Map<String, Double> finish() throws IOException {
        process.getOutputStream().close();
        Map<String, Double> figures = new TreeMap<>(answer());
        turns.get(0)
                .keySet()
                .forEach(key -> figures.put(key, median(turns.stream().mapToDouble(turn -> turn.get(key)))));
        return figures;
    }

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    @Override
    public void close() {
        process.destroy();
    }
}
