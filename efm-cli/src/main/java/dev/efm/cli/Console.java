package dev.efm.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** The two output streams, and what has been said on them. */
final class Console implements Notices {
    private static final int MOST_LISTED = 10;
    private static final int MOST_REMEMBERED = 1000;
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\r\\t]]");

    private final OutputStream out;
    private final PrintStream err;
    private final Set<String> said = new HashSet<>();
    private boolean quiet;
    private boolean strict;
    private long mostListed = MOST_LISTED;
    private long skipped;

    Console(OutputStream out, PrintStream err) {
        this.out = out;
        this.err = err;
    }

    void configure(boolean beQuiet, boolean beStrict, boolean beThorough) {
        quiet = beQuiet;
        strict = beStrict;
        mostListed = beThorough ? Long.MAX_VALUE : MOST_LISTED;
    }

    OutputStream out() {
        return out;
    }

    PrintStream err() {
        return err;
    }

    boolean isQuiet() {
        return quiet;
    }

    /** Writes a line of results. */
    void print(String line) throws IOException {
        out.write((inert(line) + "\n").getBytes(StandardCharsets.UTF_8));
    }

    void printJson(Object value) throws IOException {
        out.write(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(value));
        print("");
    }

    /** Says each thing once, however many records give rise to it. */
    @Override
    public void note(String message) {
        if (!quiet && !said.contains(message)) {
            warn(message);
            if (said.size() < MOST_REMEMBERED) {
                said.add(message);
            }
        }
    }

    /** Writes a message, even with {@code --quiet}. */
    void warn(String message) {
        err.println(inert(message));
    }

    /** Text from a file must not reach a terminal as its escape sequences. */
    private static String inert(String text) {
        return CONTROL.matcher(text).replaceAll("?");
    }

    /** Lost records are reported even with {@code --quiet}. */
    @Override
    public void skipped(String place, String reason) {
        if (strict) {
            throw new UserException(place + ": " + reason);
        }
        if (++skipped <= mostListed) {
            warn("skipped " + place + ": " + reason);
        }
    }

    /** Says how many records were skipped, if any were since the last call. */
    void countSkipped() {
        if (skipped > 0) {
            err.println("skipped " + skipped + (skipped == 1 ? " record" : " records")
                    + (skipped > mostListed
                            ? ", of which the first " + mostListed + " are listed; --debug lists all"
                            : ""));
        }
        skipped = 0;
    }
}
