package dev.efm.it.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * A runner's side of taking turns. It warms up and prints a line. Then each line on standard input asks for a turn,
 * which it answers with its figures as JSON, until the input ends.
 */
final class Turns {
    private static final int WARM_UP_TURNS = 4;

    private final BufferedReader requests =
            new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    private final double seconds;
    private final LongSupplier operations;
    private double length;
    private Reading start;
    private boolean over;

    private record Reading(double time, long items, long operations) {}

    Turns(double seconds, LongSupplier operations) {
        this.seconds = seconds;
        this.operations = operations;
        this.length = WARM_UP_TURNS * seconds;
    }

    /** Notes how many items have been done in all. At the end of a turn, it waits for the next. */
    void reached(long items) {
        Reading now = read(items);
        if (start == null) {
            start = now;
        }
        double elapsed = now.time() - start.time();
        if (elapsed >= length) {
            double gigaflops = (now.operations() - start.operations()) / elapsed / 1e9;
            double rate = (items - start.items()) / elapsed;
            print(gigaflops > 0 ? Map.of("rate", rate, "gflops", gigaflops) : Map.of("rate", rate));
            try {
                over = requests.readLine() == null;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            length = seconds;
            start = read(items);
        }
    }

    /** Repeats work, which returns how many items it did, for as long as turns are asked for. */
    void take(LongSupplier work) {
        for (long done = 0; !over; reached(done)) {
            done += work.getAsLong();
        }
    }

    boolean isOver() {
        return over;
    }

    static void print(Map<String, Double> figures) {
        System.out.println(new ObjectMapper().valueToTree(figures).toString());
    }

    private Reading read(long items) {
        return new Reading(System.nanoTime() / 1e9, items, operations.getAsLong());
    }
}
