package dev.efm.flow.interpolant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.data.Recipe;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Space;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpolantTest {
    private static Interpolant.Course course(int classes, String settings) {
        return new MixedInterpolant()
                .course(
                        Space.of(Channel.classes(classes), 5),
                        new Settings(Recipe.parse("", "", settings.replace(' ', '\n'))
                                .settings()));
    }

    @ParameterizedTest
    @CsvSource({"linear, 0.5", "polynomial, 0.70710678", "cosine, 0.29289322"})
    void aScheduleHasThePapersFormAndAMatchingInverseAndHazard(String name, double halfway) {
        Interpolant.Schedule schedule =
                course(2, "interpolant.cutoff=0.6 interpolant.schedule=" + name).schedule();
        assertThat(schedule.fraction(0.3)).isCloseTo(halfway, within(1e-8));
        assertThat(schedule.quantile(halfway)).isCloseTo(0.3, within(1e-8));
        assertThat(schedule.hazard(0.3)).isCloseTo(schedule.share(0.3, 0.3 + 1e-7) / 1e-7, within(1e-4));
        assertThat(List.of(
                        schedule.fraction(0),
                        schedule.fraction(0.6),
                        schedule.hazard(0.7),
                        schedule.share(0.7, 1),
                        schedule.share(0.3, 0.8)))
                .containsExactly(0.0, 1.0, 0.0, 0.0, 1.0);
    }

    @ParameterizedTest
    @CsvSource({"2, 1, 1", "4, 1, 1", "50, 1.25, 2", "1000, 0.5, 1", "30522, 1.25, 1"})
    void theWarpSpreadsTheDecodingErrorEvenlyAsASimulationShows(int classes, double scale, double beta) {
        Interpolant.Course course = course(
                classes, "interpolant.warp=decoding-error interpolant.scale=" + scale + " interpolant.beta=" + beta);
        RandomGenerator random = new SplittableRandom(1);
        int trials = classes > 1000 ? 2500 : 10_000;
        for (double tau : new double[] {0.2, 0.8}) {
            double level = course.level(course.time(tau));
            int wrong = 0;
            for (int trial = 0; trial < trials; trial++) {
                double own = level + (1 - level) * scale * random.nextGaussian();
                wrong += IntStream.range(1, classes).anyMatch(k -> (1 - level) * scale * random.nextGaussian() > own)
                        ? 1
                        : 0;
            }
            assertThat(1 - classes / (classes - 1.0) * wrong / trials).isCloseTo(tau, within(0.03));
        }
        assertThat(List.of(course.time(0), course.time(1))).containsExactly(0.0, 1.0);
    }

    @Test
    void theWarpCanReckonWithFewerClassesThanThereAre() {
        String warp = "interpolant.warp=decoding-error";
        String capped = warp + " interpolant.warp-classes=50";

        assertThat(course(5000, capped).time(0.5)).isEqualTo(course(50, warp).time(0.5));
        assertThat(course(4, capped).time(0.5)).isEqualTo(course(4, warp).time(0.5));
    }

    @Test
    void aCutoffInWarpedTimeIsAShareOfTheSteps() {
        Interpolant.Course course =
                course(500, "interpolant.warp=decoding-error interpolant.cutoff=0.25 interpolant.cutoff-warped=true");
        assertThat(course.schedule().fraction(course.time(0.24))).isLessThan(1);
        assertThat(course.schedule().fraction(course.time(0.25))).isEqualTo(1);
    }

    @Test
    void theMixingCurveHasItsStatedValueAndSlope() {
        Interpolant.Course course = course(2, "interpolant.beta=3");
        assertThat(course.level(0.5)).isCloseTo(0.75, within(1e-12));
        assertThat(course.levelRate(0.5))
                .isCloseTo((course.level(0.5001) - course.level(0.4999)) / 0.0002, within(1e-6));
    }
}
