package dev.efm.it.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that has ended. */
record Run(int code, String out, String err) {
    static final boolean WINDOWS = File.separatorChar == '\\';
    private static final int MINUTES = 15;

    /** Runs a command with this JVM's Java, and none of the caller's options for EFM. */
    static Run of(Path directory, Map<String, String> variables, List<String> command) {
        try {
            Path out = Files.createTempFile("efm", ".out");
            Path err = Files.createTempFile("efm", ".err");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(directory.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment()
                    .keySet()
                    .removeIf(name -> name.startsWith("EFM_") || name.matches("_?(JDK_)?JAVA_(TOOL_)?OPTIONS"));
            builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
            builder.environment().putAll(variables);
            Process process = builder.start();
            try {
                process.getOutputStream().close();
                assertThat(process.waitFor(MINUTES, TimeUnit.MINUTES))
                        .as("%s ends", command)
                        .isTrue();
                return new Run(process.exitValue(), text(out), text(err));
            } finally {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String text(Path file) throws IOException {
        return new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\r\n", "\n");
    }

    static List<String> words(String command) {
        return List.of(command.strip().split("\\s+", -1));
    }

    Run succeeds() {
        assertThat(code).as("%s%n%s", out, err).isZero();
        return this;
    }

    void refuses(String... words) {
        assertThat(code).as(err).isEqualTo(2);
        assertThat(err).contains(words).doesNotContain("\tat ", "Exception");
    }
}
