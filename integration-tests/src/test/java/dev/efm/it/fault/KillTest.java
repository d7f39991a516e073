package dev.efm.it.fault;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.it.rig.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code kill -9} during training. {@code -Dkills=50} makes the long trial. */
@EnabledOnOs(OS.LINUX)
class KillTest {
    private static final int KILLED = 128 + 9;
    private static final int KILLS = Integer.getInteger("kills", 2);
    private static final String RUN = Child.TINY + " --set train.steps=100";

    @TempDir
    Path directory;

    private final SplittableRandom random = new SplittableRandom(9);

    @Test
    void everyKillLeavesAWholeCheckpointAndTheRunEndsWithTheWeightsOfAnUnbrokenOne() throws Exception {
        Child.writeData(directory);
        Child.here(directory, RUN + " -o whole.efm").succeeds();
        int kills = 0;
        int midWrite = 0;
        int runs = 0;
        while (kills < KILLS) {
            while (kills < KILLS && !Files.exists(directory.resolve("m.efm"))) {
                List<String> earlier = Child.drafts(directory);
                kills += runUntilKilled(kills) ? 1 : 0;
                midWrite += earlier.containsAll(Child.drafts(directory)) ? 0 : 1;
            }
            Child.here(directory, RUN + " -o m.efm --resume --set train.checkpoint-seconds=60")
                    .succeeds();

            Child.assertSameWeights(directory.resolve("m.efm"), directory.resolve("whole.efm"));
            assertThat(Child.drafts(directory)).isEmpty();
            Files.delete(directory.resolve("m.efm"));
            Files.delete(directory.resolve("m.efm.checkpoint"));
            runs++;
        }
        System.out.println(kills + " kills in " + runs + " runs; " + midWrite + " fell inside a write");
    }

    /** The run saves after every step. Kills fall by turns inside a write, among the steps, and in starting up. */
    private boolean runUntilKilled(int turn) throws Exception {
        long before = savedStep();
        List<String> earlier = Child.drafts(directory);
        String command = RUN + " -o m.efm --set train.checkpoint-seconds=0" + (before < 0 ? "" : " --resume");
        try (Child child = Child.efm(directory, "256m", command)) {
            if (turn % 5 == 4) {
                Thread.sleep(random.nextInt(2000));
            } else if (turn % 2 == 0) {
                child.await(() -> savedStep() > before);
                child.await(
                        () -> Child.drafts(directory).stream()
                                .anyMatch(name -> name.contains("checkpoint") && !earlier.contains(name)),
                        1);
            } else {
                child.await(() -> savedStep() > before + 1);
                Thread.sleep(random.nextInt(300));
            }
            long seen = savedStep();
            child.process().destroyForcibly();
            Cli end = child.end();

            assertThat(end.code()).as(end.err()).isIn(0, KILLED);
            assertThat(savedStep()).isGreaterThanOrEqualTo(seen).isGreaterThanOrEqualTo(before);
            return end.code() == KILLED;
        }
    }

    /** Reads the whole checkpoint, which throws if it is torn. */
    private long savedStep() {
        Path file = directory.resolve("m.efm.checkpoint");
        return Files.exists(file) ? Child.model(file).checkpoint().position().step() : -1;
    }
}
