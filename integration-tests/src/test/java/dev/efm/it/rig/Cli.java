package dev.efm.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/** One run of the command line, inside this JVM. */
public record Cli(int code, String out, String err) {
    /** Runs a command whose words are separated by spaces; {@code @} stands for the directory. */
    public static Cli run(Path directory, String command) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] words = Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace("@", directory + "/"))
                .toArray(String[]::new);
        int code = Main.run(words, out, new PrintStream(err, true, StandardCharsets.UTF_8));
        return new Cli(code, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    public Cli succeeds() {
        assertThat(code).as(err).isZero();
        return this;
    }

    /** Checks for the exit code of a user's mistake, and a message with these words and no stack trace. */
    public void refuses(String... words) {
        assertThat(code).as(err).isEqualTo(2);
        assertThat(err).contains(words).doesNotContain("\tat ", "Exception");
    }
}
