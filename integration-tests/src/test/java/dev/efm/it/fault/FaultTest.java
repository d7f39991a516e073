package dev.efm.it.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.efm.cli.Main;
import dev.efm.it.rig.Cli;
import dev.efm.runtime.internal.archive.ModelFile;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Signals, full disks, closed pipes, scarce memory and divergence, each really brought about. */
@EnabledOnOs(OS.LINUX)
class FaultTest {
    @TempDir
    Path directory;

    @BeforeEach
    void writeData() throws IOException {
        Child.writeData(directory);
    }

    private Cli efm(String command) {
        return Child.here(directory, command);
    }

    @Test
    void ctrlCSavesTheStepsSinceTheLastCheckpoint() throws Exception {
        String run = Child.TINY + " --set train.schedule=constant --set train.checkpoint-seconds=9999";
        Cli end;
        try (Child child = Child.efm(directory, "256m", run + " --set train.steps=1000000 -o m.efm")) {
            child.await(() -> errors(child).contains("%"));
            child.interrupt();
            end = child.end();
        }
        long step = Child.model(directory.resolve("m.efm.checkpoint"))
                .checkpoint()
                .position()
                .step();

        assertThat(end.code()).as(end.err()).isEqualTo(130);
        assertThat(end.err()).contains("go on with --resume").doesNotContain("Exception");
        assertThat(step).isPositive();
        efm(run + " --set train.steps=" + (step + 3) + " -o m.efm --resume").succeeds();
        efm(run + " --set train.steps=" + (step + 3) + " -o whole.efm").succeeds();
        Child.assertSameWeights(directory.resolve("m.efm"), directory.resolve("whole.efm"));
    }

    /** The signal comes in the last step. Validation follows it, and opens a new session of the engine. */
    @Test
    void theEngineStillWorksAfterCtrlC() throws Exception {
        String run = Child.TINY + " --set train.accumulate=100 --set train.steps=2";
        try (Child child = Child.efm(directory, "256m", run + " -o m.efm")) {
            child.await(() -> errors(child).contains("%"));
            child.interrupt();

            assertThat(child.end().err()).containsAnyOf("wrote m.efm (validation loss", "go on with --resume");
        }
    }

    private static String errors(Child child) {
        try {
            return Files.readString(child.errors());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void ctrlCDuringSamplingLeavesThePreviousFileAndNoOther() throws Exception {
        Path output = Files.writeString(directory.resolve("out.smi"), "old");
        try (Child child = Child.efm(directory, "256m", "sample qm9 -n 100000000 --steps 1 --threads 1 -o out.smi")) {
            child.await(() -> Child.drafts(directory).stream()
                    .anyMatch(name -> directory.resolve(name).toFile().length() > 1));
            child.interrupt();

            assertThat(child.end().code()).isIn(130, 143);
        }
        assertThat(output).hasContent("old");
        assertThat(Child.drafts(directory)).isEmpty();
    }

    @Test
    void aClosedPipeEndsQuietlyAndNoLibraryPrints() throws Exception {
        // CDK warns of every aromatic bond in V3000.
        String table =
                "BEGIN CTAB,COUNTS 2 1 0 0 0,BEGIN ATOM,1 C 0 0 0 0,2 C 1 0 0 0,END ATOM,BEGIN BOND,1 4 1 2,END BOND,END CTAB";
        Files.writeString(
                directory.resolve("given.sdf"),
                "\n\n\n  0  0  0     0  0            999 V3000\nM  V30 " + table.replace(",", "\nM  V30 ")
                        + "\nM  END\n");
        try (Child child =
                Child.efm(directory, "256m", "sample qm9 --given given.sdf -n 100000000 --steps 1 --threads 1")) {
            assertThat(child.process().getInputStream().read()).isPositive();
            child.process().getInputStream().close();

            assertThat(child.end().succeeds().err()).isEmpty();
        }
    }

    /** The disk is a small tmpfs that only the child sees. It has room for the log, and none for a second checkpoint. */
    @Test
    void aFullDiskLeavesThePreviousModelAndCheckpointWhole() throws Exception {
        Files.createDirectory(directory.resolve("disk"));
        List<String> shell = List.of("sh", "-c", "exec unshare -rm sh -c \"$@\"", "sh");
        String mount = "mount -t tmpfs -o size=1m none disk";
        try (Child probe = Child.start(directory, join(shell, List.of(mount)))) {
            assumeTrue(probe.end().code() == 0, "this system lets no user mount a tmpfs");
        }
        efm(Child.TINY + " --set train.steps=2 -o m.efm").succeeds();
        String script = mount + " && cp m.efm m.efm.checkpoint disk && { cat /dev/zero >disk/filler 2>/dev/null;"
                + " truncate -s -8192 disk/filler; \"$@\"; code=$?; cp -r disk after; exit $code; }";
        List<String> command = List.of((Child.TINY + " --set train.steps=4 -o disk/m.efm --resume").split(" "));
        List<String> words =
                join(join(shell, List.of(script, "sh")), Child.java(directory, "256m", Main.class, command));

        try (Child child = Child.start(directory, words)) {
            child.end().refuses("resuming at step 2", "cannot write disk/m.efm.checkpoint");
        }
        for (String name : List.of("m.efm", "m.efm.checkpoint")) {
            assertThat(directory.resolve("after").resolve(name)).hasSameBinaryContentAs(directory.resolve(name));
        }
        assertThat(Child.drafts(directory.resolve("after"))).isEmpty();
    }

    private static List<String> join(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    @Test
    void resultsThatCannotBeWrittenAreAnError() throws IOException {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        try (OutputStream full = new FileOutputStream("/dev/full")) {
            assertThat(Main.run(new String[] {"info", "qm9"}, full, new PrintStream(err, true, StandardCharsets.UTF_8)))
                    .isEqualTo(1);
        }
        assertThat(err.toString(StandardCharsets.UTF_8)).contains("cannot write the results");
    }

    @Test
    void everyOutputOfARunIsCheckedBeforeTheDataIsRead() throws IOException {
        for (String name : List.of("m.efm", "m.efm.checkpoint", "m.efm.log.csv")) {
            Path obstacle = Files.createDirectory(directory.resolve(name));
            efm("train points --data absent.csv -o m.efm --force").refuses("cannot write " + obstacle + ":");
            Files.delete(obstacle);
        }
        efm("train points --data data.csv -o data.csv --force").refuses("is an input of this run");
    }

    @Test
    void runningOutOfMemoryNamesTheSettingsToLowerAndTheRunCanBeTriedAgain() throws Exception {
        try (Child child = Child.efm(directory, "48m", Child.TINY + " --set train.batch=1000000 -o m.efm")) {
            Cli end = child.end();

            assertThat(end.code()).isEqualTo(1);
            assertThat(end.err())
                    .contains("out of memory", "train.batch", "-Xmx")
                    .doesNotContain("\tat ");
        }
        efm(Child.TINY + " --set train.steps=1 -o m.efm").succeeds();
    }

    /** Each step multiplies a matrix by 1 − 10 · 10. */
    @Test
    void aDivergingRunNeverSavesANumberThatIsNotFinite() {
        efm(Child.TINY + " --set train.steps=99 --set train.rate=10 --set train.weight-decay=10 --set train.warmup=0"
                        + " --set train.schedule=constant --set train.checkpoint-seconds=0 -o m.efm")
                .refuses("not finite", "lower train.rate", "--from");

        ModelFile saved = Child.model(directory.resolve("m.efm.checkpoint"));
        assertThat(saved.checkpoint().position().updates())
                .isLessThan(saved.checkpoint().position().step());
        assertThat(saved.checkpoint().position().log())
                .allMatch(entry -> entry.losses().values().stream().allMatch(Double::isFinite));
        assertThat(directory.resolve("m.efm")).doesNotExist();
    }
}
