package dev.efm.it.bench;

import dev.efm.api.plugin.ShippedModel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** The commands that the benchmark runs in its working directory. Arguments are words separated by spaces. */
record Processes(Path root, String python, int threads, double seconds) {
    /** Returns a command of {@link Measure}. */
    List<String> ours(String arguments) {
        String java = ProcessHandle.current().info().command().orElse("java");
        String classes = System.getProperty("java.class.path");
        return measuring(List.of(java, "-XX:+UseSerialGC", "-cp", classes, Measure.class.getName()), arguments);
    }

    List<String> peer(String script, String arguments) {
        return measuring(
                List.of(
                        python,
                        root.resolve("integration-tests/peers/" + script).toString()),
                arguments);
    }

    /** Runs the launcher, and returns the seconds that it took. */
    double efm(String arguments) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command(List.of(root.resolve("efm").toString()), arguments))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.waitFor() != 0) {
            throw new IOException("efm " + arguments + " failed");
        }
        return (System.nanoTime() - start) / 1e9;
    }

    /** Copies a shipped model to the working directory, where a peer can read it, and returns its name there. */
    String shipped(String name) throws IOException {
        ShippedModel model = ServiceLoader.load(ShippedModel.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
        try (InputStream bytes = model.open()) {
            Files.copy(bytes, Path.of(name + ".efm"), StandardCopyOption.REPLACE_EXISTING);
        }
        return name + ".efm";
    }

    private List<String> measuring(List<String> program, String arguments) {
        return command(program, arguments + " --threads " + threads + " --seconds " + seconds);
    }

    private static List<String> command(List<String> program, String arguments) {
        return Stream.concat(program.stream(), Stream.of(arguments.strip().split(" +")))
                .toList();
    }
}
