package dev.efm.it.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.it.rig.Rig;
import dev.efm.it.rig.ToyModality;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.objective.Term;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The true answers must minimise every objective. */
class ExactObjectiveTest {
    @ParameterizedTest
    @CsvSource({
        "points, insertion=count",
        "points, insertion=poisson time.grid=16 interpolant=mixed",
        "graphs, insertion=count time.grid=16 interpolant.warp=decoding-error",
        "graphs, insertion=binomial insertion.two-time=true interpolant.schedule=cosine",
    })
    void theDiagonalAndInsertionLossesAreLeastAtTheTrueAnswers(String data, String settings) {
        Mixture mixture = Mixture.named(data);
        Rig rig = mixture.rig(settings);
        List<Row> rows = rig.rows(mixture.draw(12_000));
        Map<String, Double> least = rig.losses(rows);
        for (float error : new float[] {-0.25f, 0.25f}) {
            rig.weights().get("network/error").floats()[0] = error;
            Map<String, Double> wrong = rig.losses(rows);
            assertThat(wrong.get("diagonal")).isGreaterThan(least.get("diagonal"));
            assertThat(wrong.get("insertion")).isGreaterThan(least.get("insertion"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "false, objective=semigroup",
        "false, objective=semigroup objective.substeps=5 time.grid=8",
        "false, objective=lagrangian",
        "false, objective=eulerian time.pairs=uniform-difference",
        "true, objective=semigroup",
        "true, objective=semigroup objective.substeps=3 time.grid=8",
        "true, objective=lagrangian time.grid=8",
        "true, objective=eulerian",
    })
    void theIdentitiesHoldForTheExactFlowMapAndNotForAnEulerStep(boolean classes, String settings) {
        String all = settings
                + " objective.diagonal-fraction=0 interpolant=mixed interpolant.beta=1.3 interpolant.cutoff=0.6";
        ToyModality modality = Independent.modality(classes, Independent.exact(classes, false));
        Rig exact = Rig.of(modality, all);
        // The quadrature that stands in for the discrete map is singular at t = 1.
        List<Row> rows = exact.rows(modality.builtInData().subList(0, 1000)).stream()
                .filter(row -> row.term() == Term.CONSISTENCY
                        && (!classes || row.times().to() < 0.7))
                .toList();
        assertThat(rows)
                .anyMatch(row -> row.state().clocks().stream().distinct().count() > 1);

        double euler = Rig.of(Independent.modality(classes, Independent.exact(classes, true)), all)
                .losses(rows)
                .get("consistency");
        assertThat(euler / rows.size()).isGreaterThan(1e-3);
        assertThat(Math.abs(exact.losses(rows).get("consistency"))).isLessThan(euler / 500);
    }

    @Test
    void theAdaptiveWeightTurnsASquaredMismatchIntoItsRoot() {
        ToyModality modality = Independent.modality(false, Independent.exact(false, true));
        String settings = "objective=semigroup objective.diagonal-fraction=0 time.boundary=1";
        Rig plain = Rig.of(modality, settings);
        List<Row> one = plain.rows(modality.builtInData().subList(0, 50)).stream()
                .filter(row -> row.term() == Term.CONSISTENCY && row.state().size() == 1)
                .limit(1)
                .toList();
        double squared = plain.losses(one).get("consistency");
        assertThat(Rig.of(modality, settings + " objective.adaptive-power=0.5 objective.adaptive-offset=0.01")
                        .losses(one)
                        .get("consistency"))
                .isCloseTo(squared / Math.sqrt(squared + 0.01), within(1e-5));
    }

    @Test
    void aDetachedHeadLearnsWithoutMovingTheBackbone() {
        ToyModality modality = Independent.modality(false, Independent.learner());
        for (int detached : new int[] {0, 5}) {
            Rig rig = Rig.of(modality, "time.grid=4 objective.detach-head=" + detached)
                    .shaken(0.1);
            List<Row> rows = rig.rows(modality.builtInData().subList(0, 64)).stream()
                    .filter(row -> row.term() == Term.INSERTION)
                    .toList();
            Map<String, float[]> gradient = rig.run("onnx", rows, true, 64).gradient();
            assertThat(isZero(gradient.get("head/total/matrix"))).isFalse();
            assertThat(isZero(gradient.get("network/whole/matrix"))).isEqualTo(detached > 0);
        }
    }

    private static boolean isZero(float[] values) {
        return IntStream.range(0, values.length).allMatch(i -> values[i] == 0);
    }
}
