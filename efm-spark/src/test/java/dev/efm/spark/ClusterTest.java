package dev.efm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClusterTest {
    private static final String POINTS = " --quiet --set network.layers=1 --set network.width=32 --set train.batch=64"
            + " --set train.minutes=0 --set train.steps=";

    @TempDir
    static Path directory;

    static TestCluster cluster;

    @BeforeAll
    static void start() throws IOException {
        cluster = new TestCluster(directory);
        Files.writeString(directory.resolve("given.smi"), "c1ccoc1\nC1CC1\nnot-a-molecule\nCS\nC#N\nNC=O\nC1CO1\n");
    }

    @AfterAll
    static void stop() throws IOException {
        cluster.close();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    private static String joined(String output) throws IOException {
        List<Path> files = files(directory.resolve(output));
        assertThat(files.get(0)).hasFileName("_SUCCESS");
        StringBuilder text = new StringBuilder();
        for (Path part : files.subList(1, files.size())) {
            text.append(Files.readString(part));
        }
        return text.toString();
    }

    private static double validationLoss(String model) throws IOException {
        List<String> log = Files.readAllLines(directory.resolve(model + ".efm.log.csv"));
        int column = List.of(log.get(0).split(",", -1)).indexOf("validation");
        return Double.parseDouble(log.get(log.size() - 1).split(",", -1)[column]);
    }

    @ParameterizedTest
    @CsvSource({
        "a.smi, 7, 9, -n 60",
        "b.smi, 25, 3, -n 60",
        "c.sdf, 16, 3, -n 40 --keep-invalid --size 5..7",
        "d.smi, 9, 3, -n 4 --given @given.smi",
        "e.smi, 4, 10, -n 7 --given @given.smi",
        "f.smi, 30, 4, -n 100 --until-valid",
        "g.smi, 9, 3, -n 4 --until-valid --given @given.smi"
    })
    void thePartsHoldTheRecordsOfOneMachine(String output, int partSize, int parts, String options) throws IOException {
        String command = "sample qm9 --steps 1 --seed 5 " + options + " -o @";
        String alone = cluster.alone(command + "alone-" + output).succeeds().said();
        String shared = cluster.run(command + output + " --part-size " + partSize)
                .succeeds()
                .said();

        assertThat(joined(output)).isNotEmpty().isEqualTo(Files.readString(directory.resolve("alone-" + output)));
        assertThat(files(directory.resolve(output))).hasSize(parts + 1);
        assertThat(shared).isEqualToNormalizingNewlines(alone.replace("alone-", ""));
    }

    @Test
    void aKilledExecutorLosesAndDoublesNoRecord() throws Exception {
        String command = "sample qm9 --steps 1 -n 6000 -o @";
        Files.createDirectory(directory.resolve("killed"));
        cluster.start(command + "killed/out.smi --part-size 200");
        cluster.killAnExecutorWhen(() -> {
            List<Path> staging = files(directory.resolve("killed"));
            Path attempts = staging.isEmpty() ? null : staging.get(0).resolve("_attempts");
            return attempts != null && Files.exists(attempts) && files(attempts).size() > 4;
        });
        cluster.await().succeeds();

        cluster.alone(command + "unbroken.smi").succeeds();
        assertThat(joined("killed/out.smi")).isEqualTo(Files.readString(directory.resolve("unbroken.smi")));
        assertThat(files(directory.resolve("killed"))).hasSize(1);
    }

    @Test
    void mistakesAreNamedWithoutAStackTraceAndLeaveNothing() throws IOException {
        Path folder = Files.createDirectory(directory.resolve("mistakes"));
        cluster.run("sample qm9").refuses("needs -o");
        cluster.run("sample qm9 -o @given.smi").refuses("exists");
        cluster.run("sample qm9 -o @mistakes/absent/a.smi").refuses("not a writable directory");
        cluster.run("sample qm9 -o @mistakes/a.smi --size 99").refuses("99");
        cluster.run("sample qm9 -o @mistakes/a.smi --given @given.smi --part-size 10 --strict")
                .refuses("given.smi");
        cluster.run("train points -o @mistakes/a.efm --workers 65" + POINTS + 1).refuses("raise train.batch");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void twoWorkersReachTheValidationLossOfOneThoughAnExecutorIsKilled() throws Exception {
        cluster.alone("sample qm9 -n 4000 --steps 1 -o @data.smi").succeeds();
        String train = "train molecule --data @data.smi --quiet --set network.layers=1 --set network.width=32"
                + " --set train.batch=96 --set train.steps=";
        cluster.alone(train + "240 -o @one.efm").succeeds();
        cluster.alone(train + "120 -o @half.efm").succeeds();
        cluster.alone(train + "1 -o @untrained.efm").succeeds();
        cluster.start(train + "240 -o @two.efm --workers 2 --set train.checkpoint-seconds=1");
        cluster.killAnExecutorWhen(() -> Files.exists(directory.resolve("two.efm.checkpoint")));
        cluster.await().succeeds();

        assertThat(validationLoss("one")).isLessThan(0.8 * validationLoss("untrained"));
        assertThat(validationLoss("two"))
                .isCloseTo(validationLoss("one"), within(0.03 * validationLoss("one")))
                .as("nearer to one machine on all the examples than on a worker's half")
                .isLessThan((validationLoss("one") + validationLoss("half")) / 2);
        cluster.alone("sample @two.efm -n 2 --steps 4").succeeds();
        cluster.alone(train + "241 -o @two.efm --resume").succeeds();
    }

    /** A job in the background is deaf to Ctrl-C's own signal, so this sends SIGTERM, which is treated alike. */
    @Test
    void anInterruptedRunSavesItsRounds() throws Exception {
        String train = "train points -o @stopped.efm --set train.schedule=constant --set train.checkpoint-seconds=0";
        cluster.start(train + POINTS + "1000000 --workers 2 --local-steps 2");
        cluster.interruptWhen(() -> Files.exists(directory.resolve("stopped.efm.log.csv")));

        assertThat(cluster.await().code()).isEqualTo(130);
        assertThat(directory.resolve("stopped.efm")).doesNotExist();
        assertThat(cluster.alone("info @stopped.efm.checkpoint").succeeds().said())
                .containsPattern("semigroup: [1-9][0-9,]* steps");
    }

    @Test
    void oneWorkerDistilsExactlyAsOneMachineDoes() throws IOException {
        cluster.alone("train points -o @teacher.efm" + POINTS + 20).succeeds();
        String distill = "distill @teacher.efm --quiet --set train.minutes=0 --set train.steps=7 -o @";
        cluster.alone(distill + "here.efm").succeeds();
        cluster.run(distill + "there.efm --workers 1 --local-steps 3").succeeds();

        assertThat(cluster.alone("sample @there.efm --quiet").succeeds().said())
                .isEqualTo(cluster.alone("sample @here.efm --quiet").said())
                .isNotEqualTo(
                        cluster.alone("sample @teacher.efm --steps 4 --quiet").said());
    }

    @Test
    void theJarRunsAsItIsSubmitted() throws Exception {
        Path log = directory.resolve("submitted.log");
        Process submitted = Submit.command(
                        directory, "local[1]", Submit.JAR.toString(), "sample", "qm9", "-o", "submitted.smi")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();

        assertThat(submitted.waitFor()).as(Files.readString(log)).isZero();
        assertThat(joined("submitted.smi"))
                .isEqualTo(cluster.alone("sample qm9 --quiet").said());
    }
}
