package dev.efm.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** The two output streams, and what has been said on them. */
final class Console implements Notices {
    private static final int MOST_LISTED = 10;

    private final OutputStream out;
    private final PrintStream err;
    private boolean quiet;
    private boolean strict;
    private int skipped;

    Console(OutputStream out, PrintStream err) {
        this.out = out;
        this.err = err;
    }

    void configure(boolean beQuiet, boolean beStrict) {
        quiet = beQuiet;
        strict = beStrict;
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
        out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
    }

    void printJson(Object value) throws IOException {
        print(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(value));
    }

    @Override
    public void note(String message) {
        if (!quiet) {
            err.println(message);
        }
    }

    /** Lost records are reported even with {@code --quiet}. */
    @Override
    public void skipped(String place, String reason) {
        if (strict) {
            throw new UserException(place + ": " + reason);
        }
        if (++skipped <= MOST_LISTED) {
            err.println("skipped " + place + ": " + reason);
        }
    }

    /** Says how many records were skipped, if any were since the last call. */
    void countSkipped() {
        if (skipped > 0) {
            err.println("skipped " + skipped + (skipped == 1 ? " record" : " records")
                    + (skipped > MOST_LISTED ? ", of which the first " + MOST_LISTED + " are listed" : ""));
        }
        skipped = 0;
    }
}
