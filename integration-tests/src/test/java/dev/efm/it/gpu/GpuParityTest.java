package dev.efm.it.gpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.engine.onnx.OnnxEngine;
import dev.efm.it.rig.Cli;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.Efm;
import dev.efm.runtime.job.Progress;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import dev.efm.testkit.EngineContract;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A GPU against the definitions and against the processor. It runs under -Pcuda where there is one, and else is skipped. */
class GpuParityTest {
    private static final Device GPU = Device.cuda(0);

    @BeforeAll
    static void findGpu() {
        try {
            new OnnxEngine().on(GPU);
        } catch (UserException e) {
            abort(e.getMessage());
        }
    }

    @Nested
    class Operators extends EngineContract {
        @Override
        protected Engine plugin() {
            return new OnnxEngine();
        }

        @Override
        protected Device device() {
            return GPU;
        }
    }

    private static List<String> molecules(Path directory, String options) {
        return Cli.run(directory, "sample qm9 -n 1000 --keep-invalid " + options)
                .succeeds()
                .out()
                .lines()
                .toList();
    }

    /** Rounding differs, so a few samples fall on the other side of a decision. */
    @ParameterizedTest
    @CsvSource({"--device cuda, 980", "--device cuda --gpu-memory 2, 980", "--device cuda --tf32, 800"})
    void nearlyEveryMoleculeIsTheProcessors(String options, int least, @TempDir Path directory) {
        List<String> expected = molecules(directory, "--device cpu");
        List<String> actual = molecules(directory, options);
        assertThat(IntStream.range(0, expected.size())
                        .filter(i -> expected.get(i).equals(actual.get(i))))
                .hasSizeGreaterThanOrEqualTo(least);
    }

    private static List<Double> losses(Path directory, Device device) {
        List<Double> losses = new ArrayList<>();
        Training job = Training.of("points", directory.resolve("m.efm")).force(true);
        Rig.settings("train.steps=10 train.log-steps=1 objective.warmup=2 objective.anneal=4")
                .forEach(job::set);
        try (Efm efm = Efm.builder().device(device).build()) {
            efm.train(job, new TrainingListener() {
                @Override
                public void stepped(Progress progress) {
                    losses.add(progress.losses().get("loss"));
                }
            });
        }
        return losses;
    }

    @Test
    void trainingFollowsTheProcessorsLosses(@TempDir Path directory) {
        assertThat(losses(directory, GPU))
                .hasSize(10)
                .zipSatisfy(
                        losses(directory, Device.CPU),
                        (actual, expected) -> assertThat(actual).isCloseTo(expected, within(0.01 * expected)));
    }

    @Test
    void aMemoryLimitThatIsTooLowSaysWhatToChange(@TempDir Path directory) {
        Cli.run(directory, "sample qm9 -n 4000 --device cuda --gpu-memory 0.005")
                .refuses("--gpu-batch-factor", "--gpu-memory");
    }
}
