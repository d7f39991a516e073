package dev.efm.it.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.state.Datum;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A short real run with each objective must come near the exact answers. */
class ExactTrainingTest {
    private static final String RUN =
            "train.steps=800 train.batch=128 train.shard=128 train.rate=0.02 train.schedule=cosine train.warmup=10"
                    + " train.ema=0.95 train.validation=0 time.grid=16 interpolant.cutoff=0.5 objective.diagonal-fraction=0.5 ";

    @TempDir
    Path directory;

    private static Efm runtime(boolean classes) {
        return Efm.builder()
                .plugin(Independent.modality(classes, Independent.learner()))
                .build();
    }

    private static void train(Efm efm, Training job, String settings) {
        Rig.settings(settings).forEach(job::set);
        assertThat(efm.train(job, new TrainingListener() {})).isTrue();
    }

    private static void assertFaithful(Efm efm, Path file, int steps, double tolerance) {
        try (Model<Datum> model = efm.open(file.toString(), Datum.class)) {
            Independent.assertFaithful(
                    model.sample(Sampling.of(4000).withSteps(steps)).toList(), tolerance);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "false, semigroup",
        "false, lagrangian",
        "false, eulerian",
        "true, semigroup",
        "true, lagrangian",
        "true, eulerian"
    })
    void selfDistillationLearnsTheOneStepMap(boolean classes, String objective) {
        try (Efm efm = runtime(classes)) {
            Path file = directory.resolve("map.efm");
            train(
                    efm,
                    Training.of("toy", file),
                    RUN + "objective.warmup=50 objective.anneal=100 objective=" + objective);
            assertFaithful(efm, file, 1, 0.08);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "false, objective=lagrangian objective.surgery=true",
        "false, objective=eulerian",
        "true, objective.adaptive-power=0.5 objective.adaptive-offset=0.01",
        "true, objective.substeps=8 objective.target-weights=teacher objective.round-targets=true",
    })
    void aFixedSizeFlowTeachesAnExpandingFlowMap(boolean classes, String settings) {
        try (Efm efm = runtime(classes)) {
            Path teacher = directory.resolve("flow.efm");
            train(efm, Training.of("toy", teacher), RUN + "expand=identity");
            assertFaithful(efm, teacher, 50, 0.06);
            assertThatThrownBy(() -> assertFaithful(efm, teacher, 1, 0.06)).isInstanceOf(AssertionError.class);

            Path student = directory.resolve("map.efm");
            train(efm, Training.distilling(teacher.toString(), student), "train.steps=400 expand=concat " + settings);
            assertFaithful(efm, student, 1, 0.08);
            assertFaithful(efm, student, 4, 0.08);
        }
    }
}
