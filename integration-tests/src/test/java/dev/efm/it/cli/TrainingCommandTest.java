package dev.efm.it.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.Notices;
import dev.efm.api.settings.Setting;
import dev.efm.it.rig.Cli;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.Efm;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.job.Offer;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code efm train} and {@code efm distill}, on small runs. */
class TrainingCommandTest {
    private static final String TINY =
            " --set network.width=8 --set network.layers=1 --set train.batch=16 --set train.shard=4"
                    + " --set train.validation=8 --set objective.warmup=2 --set objective.anneal=4";
    private static final String POINTS = "train points --data @data.csv" + TINY;

    @TempDir
    Path directory;

    @BeforeEach
    void writeData() throws IOException {
        StringBuilder table = new StringBuilder("id,x,y\n");
        for (int set = 0; set < 60; set++) {
            for (int point = 0; point <= set % 3; point++) {
                table.append(set + "," + (set % 7 + point) + "," + (10 * point) + "\n");
            }
        }
        Files.writeString(directory.resolve("data.csv"), table);
        Files.writeString(directory.resolve("data.smi"), "CCO\nCC=O\nnot a molecule\nC1CC1\nCCN\nCOC\nOCCO\n");
    }

    private Cli efm(String command) {
        return Cli.run(directory, command);
    }

    private Map<String, List<Float>> weights(String name) {
        Map<String, List<Float>> weights = new TreeMap<>();
        ModelFile.open(
                        new Catalog(getClass().getClassLoader(), List.of()),
                        directory.resolve(name).toString())
                .weights()
                .forEach((key, array) -> weights.put(
                        key,
                        IntStream.range(0, array.length())
                                .mapToObj(i -> array.floats()[i])
                                .toList()));
        return weights;
    }

    @Test
    void aRunLeavesAModelALogAndAPlot() throws IOException {
        Cli run = efm(POINTS + " --set train.steps=40 --set train.log-steps=10 -o @m.efm")
                .succeeds();
        assertThat(run.err()).contains("loss", "examples/s", "left", "validation loss");
        assertThat(run.out()).isEmpty();
        List<String> log = Files.readAllLines(directory.resolve("m.efm.log.csv"));
        assertThat(log.stream().map(line -> line.substring(0, line.indexOf(','))))
                .containsExactly("step", "10", "20", "30", "40");
        assertThat(ImageIO.read(directory.resolve("m.efm.loss.png").toFile()).getWidth())
                .isPositive();
        assertThat(efm("info @m.efm").succeeds().out())
                .contains("a flow map", "40 steps", "data.csv", "network.width = 8");
    }

    @Test
    void theWeightsDoNotDependOnTheThreadsButDoOnTheSeed() {
        String run = POINTS + " --set train.steps=8 --set train.dropout=0.2 --set train.accumulate=2";
        efm(run + " --threads 1 -o @one.efm").succeeds();
        efm(run + " --threads 3 -o @three.efm").succeeds();
        efm(run + " --seed 1 -o @seed.efm").succeeds();
        efm(run + " --set train.dropout=0 -o @whole.efm").succeeds();
        assertThat(weights("three.efm"))
                .isEqualTo(weights("one.efm"))
                .isNotEqualTo(weights("seed.efm"))
                .isNotEqualTo(weights("whole.efm"));
    }

    @Test
    void aCancelledAndResumedRunEndsWithTheWeightsOfAnUnbrokenOne() {
        efm(POINTS + " --set train.steps=12 -o @whole.efm").succeeds();

        Training job = Training.of("points", directory.resolve("broken.efm"))
                .data(directory.resolve("data.csv"))
                .set("train.steps", 12);
        Rig.settings(TINY.replace("--set", "")).forEach(job::set);
        AtomicInteger asked = new AtomicInteger();
        try (Efm efm = Efm.builder().build()) {
            assertThat(efm.train(job, new TrainingListener() {
                        @Override
                        public boolean cancelled() {
                            return asked.incrementAndGet() > 5;
                        }
                    }))
                    .isFalse();
        }
        assertThat(directory.resolve("broken.efm")).doesNotExist();
        assertThat(efm("train points --data @data.csv -o @broken.efm --resume")
                        .succeeds()
                        .err())
                .contains("resuming at step 5");
        assertThat(weights("broken.efm")).isEqualTo(weights("whole.efm"));
    }

    @Test
    void anEarlierRunIsNeitherOverwrittenNorResumedByMistake() throws IOException {
        String run = POINTS + " --set train.steps=2 -o @m.efm";
        efm(run + " --resume").refuses("nothing to resume");
        efm(run).succeeds();
        efm(run).refuses("m.efm exists", "--force", "--resume");
        efm(run + " --resume --set train.rate=0.5").refuses("train.rate was 0.006 and is now 0.5");
        Files.writeString(directory.resolve("data.csv"), "99,1,2\n", StandardOpenOption.APPEND);
        efm(run + " --resume").refuses("other data");
        efm(run + " --force").succeeds();
    }

    @Test
    void aWarmStartBeginsFromTheEarlierWeights() {
        efm(POINTS + " --set train.steps=5 --set expand=identity -o @fixed.efm").succeeds();
        efm(POINTS
                        + " --set train.steps=1 --set train.rate=0 --set train.muon-rate=0 --set train.ema=0 --from @fixed.efm -o @m.efm")
                .succeeds();
        assertThat(weights("m.efm")).isEqualTo(weights("fixed.efm"));
        efm("train molecule --data @data.smi --from @fixed.efm -o @x.efm")
                .refuses("a points model cannot start or teach a molecule model");
    }

    @Test
    void settingsComeFromTheRecipeThenTheFileThenTheCommandLine() throws IOException {
        Files.writeString(
                directory.resolve("run.yaml"),
                "recipe: points\ninterpolant.cutoff: 0.9\ntrain:\n  steps: 1\n  warmup: 7\n  clip: 3\n");
        Files.writeString(
                directory.resolve("run.properties"),
                "recipe=points\ntrain.steps=1\npoints.id-column=${sys:user.home}\n");
        efm("train @run.yaml --data @data.csv --set train.clip=4 -o @m.efm" + TINY)
                .succeeds();
        assertThat(efm("info @m.efm").out())
                .contains("train.optimizer = muon", "train.warmup = 7", "interpolant.cutoff = 0.9", "train.clip = 4.0");
        efm("train @run.properties --data @data.csv -o @n.efm").refuses("${sys:user.home}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "train nothing | no recipe is named 'nothing' | paper-qm9, points, text",
                "train points --set expand=ring | no expand plugin is named 'ring' | concat, graph, identity",
                "train points --engine torch | no engine plugin | dl4j, onnx",
                "train points --set expand=graph | does not suit points data | available for it: child, concat, identity",
                "train points --set transport=denoiser | cannot move real elements | available for it: velocity",
                "train points --set interpolant.warp=decoding-error | needs data of two or more classes | none",
                "train points --set train.bach=3 --set train.rate=fast | did you mean train.batch | train.rate: expected a number",
                "train points --set graph.order=random | has no effect here | expand=graph",
                "train points --minutes 0 | needs a budget | --minutes",
                "train molecule | no built-in data | --data",
                "train molecule --data @absent.smi | absent.smi | efm:",
                "train molecule --data @data.smi --strict | data.smi:3 | efm:",
                "distill @absent.efm | neither a model file nor a shipped model | qm9",
            })
    void aMistakeIsNamedWithWhatIsAvailable(String command, String cause, String remedy) {
        efm(command + " -o @m.efm").refuses(cause, remedy);
        assertThat(directory.resolve("m.efm")).doesNotExist();
    }

    @Test
    void anUnwritableOutputIsFoundBeforeTheDataIsRead() {
        efm("train molecule --data @absent.smi -o @nowhere/m.efm").refuses("cannot write", "directory does not exist");
    }

    @Test
    void everyKeyOfEveryRecipeIsASettingThatItsRunReads() {
        try (Efm efm = Efm.builder().build()) {
            List<Offer> recipes = efm.offers(Notices.IGNORE).stream()
                    .filter(offer -> offer.kind().equals("recipe"))
                    .toList();
            assertThat(recipes).extracting(Offer::name).contains("molecule", "paper-qm9", "points");
            recipes.forEach(recipe -> assertThat(recipe.settings().stream().map(Setting::key))
                    .containsAll(recipe.values().keySet().stream()
                            .map(key -> key.replaceFirst("^(distill|refine)\\.", ""))
                            .toList()));
        }
    }

    @Test
    void aDivergingRunStopsWithAdviceAndWritesNoModel() {
        efm(POINTS
                        + " --set train.steps=99 --set interpolant.scale=1000 --set objective.insertion-weight=1000000 --set train.rate=10"
                        + " --set train.weight-decay=10 --set train.warmup=0 --set train.schedule=constant -o @m.efm")
                .refuses("not finite", "lower train.rate");
        assertThat(directory.resolve("m.efm")).doesNotExist();
    }

    @Test
    void aModelTrainedOnDl4jSamplesOnOnnxRuntime() {
        Cli run = efm("train molecule --data @data.smi --engine dl4j --set train.steps=2 -o @m.efm" + TINY)
                .succeeds();
        assertThat(run.err()).contains("skipped", "data.smi:3");
        String sample = "sample @m.efm -n 5 --steps 3 --keep-invalid";
        assertThat(efm(sample + " --engine onnx").succeeds().out())
                .hasLineCount(5)
                .isEqualTo(efm(sample + " --engine dl4j").succeeds().out());
    }

    @Test
    void thePapersRecipeTakesRealStepsAtFullSize() {
        efm("train paper-qm9 --data @data.smi --set train.steps=1 --set train.batch=4 --set train.warmup=0 -o @m.efm")
                .succeeds();
        assertThat(efm("info @m.efm").out()).contains("network.layers = 9", "network.width = 256");
        assertThat(weights("m.efm").get("network/layer8/query/bias")).anyMatch(weight -> weight != 0);
    }

    @Test
    void distillingAMoleculeFlowGivesAFlowMap() {
        efm("train molecule --data @data.smi --set train.steps=2 -o @flow.efm" + TINY)
                .succeeds();
        efm("distill @flow.efm --data @data.smi --set train.steps=6 -o @map.efm")
                .succeeds();
        assertThat(efm("info @map.efm").out())
                .contains("a flow map", "diagonal: 2 steps", "semigroup from a teacher: 6 steps");
        assertThat(weights("flow.efm").get("network/context/jump/matrix")).allMatch(weight -> weight == 0);
        assertThat(weights("map.efm").get("network/context/jump/matrix")).anyMatch(weight -> weight != 0);
    }
}
