package dev.efm.it.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.UserException;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.Model;
import dev.efm.runtime.Partial;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Step;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With the true velocity, denoiser and count law in place of a network, the sampler must give back the data. */
class ExactSamplerTest {
    private static final String GRID = "time.grid=64 interpolant.cutoff=0.5 sample.batch=1000  ";
    private static final int COUNT = 2000;

    @TempDir
    Path directory;

    private List<Datum> sample(Mixture mixture, String settings, Sampling sampling) {
        try (Model<Datum> model = mixture.rig(settings).open(directory, Datum.class)) {
            return model.sample(sampling).toList();
        }
    }

    private static void assertShares(Mixture mixture, List<Datum> samples, double tolerance, double... expected) {
        for (int d = 0; d < expected.length; d++) {
            int component = d;
            assertThat(share(samples, sample -> mixture.classify(sample) == component))
                    .as("component %d", d)
                    .isCloseTo(expected[d], within(tolerance));
        }
    }

    private static double share(List<Datum> samples, Predicate<Datum> test) {
        return samples.stream().filter(test).count() / (double) samples.size();
    }

    @ParameterizedTest
    @CsvSource({
        "points, insertion=count",
        "points, insertion=count interpolant=mixed interpolant.schedule=cosine",
        "points, expand=identity",
        "points, insertion=poisson",
        "graphs, interpolant.warp=decoding-error interpolant.cutoff-warped=true",
        "graphs, insertion=binomial interpolant.schedule=polynomial interpolant.exponent=0.8",
        "graphs, expand=identity",
    })
    void manyStepsReproduceTheData(String data, String settings) {
        Mixture mixture = Mixture.named(data);
        // The mean-count heads are exact only in the limit of many steps.
        double tolerance = settings.matches(".*(poisson|binomial).*") ? 0.06 : 0.035;
        assertShares(
                mixture,
                sample(mixture, GRID + settings, Sampling.of(COUNT).withSteps(50)),
                tolerance,
                mixture.chances());
    }

    @Test
    void theSpreadAroundAComponentIsReproduced() {
        double variance = sample(Mixture.POINTS, GRID, Sampling.of(COUNT).withSteps(80)).stream()
                .filter(sample -> sample.size() == 1)
                .mapToDouble(sample -> Math.pow(sample.values(Part.ELEMENTS).floats()[0] + 2, 2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(variance)).isCloseTo(Mixture.POINTS.spread(), within(0.025));
    }

    @Test
    void oneStepGivesTheTrueSizesUnderTheCountLawButNotUnderABinomial() {
        Sampling once = Sampling.of(COUNT).withSteps(1);
        List<Datum> counted = sample(Mixture.GRAPHS, GRID, once);
        double[] truth = {0, 0.3, 0.3, 0, 0.4};
        IntStream.range(0, truth.length)
                .forEach(n ->
                        assertThat(share(counted, sample -> sample.size() == n)).isCloseTo(truth[n], within(0.03)));

        // The mean size is 2.5 of 4, so three elements have the chance 4 (5/8)³ (3/8).
        List<Datum> binomial = sample(Mixture.GRAPHS, GRID + "insertion=binomial", once);
        assertThat(share(binomial, sample -> sample.size() == 3))
                .isCloseTo(4 * Math.pow(0.625, 3) * 0.375, within(0.025));
    }

    @Test
    void aSliverOfInsertionsIsTakenWithTheStepBeforeIt() {
        try (Model<Datum> model = Mixture.GRAPHS.rig("interpolant.cutoff=0.505").open(directory, Datum.class)) {
            assertThat(model.plan(Sampling.of(1).withSteps(4)).stream()
                            .mapToDouble(Step::inserted)
                            .toArray())
                    .containsExactly(new double[] {0.25 / 0.505, 0.255 / 0.505, 0, 0}, within(1e-12));
            assertThat(model.plan(Sampling.of(1).withSteps(1000)))
                    .filteredOn(step -> step.inserted() > 0)
                    .hasSize(505);
        }
    }

    @Test
    void aSizeRangeGivesTheDataConditionedOnIt() {
        List<Datum> samples =
                sample(Mixture.GRAPHS, GRID, Sampling.of(COUNT).withSteps(1).withSize(2, 4));
        assertThat(share(samples, sample -> sample.size() == 2)).isCloseTo(3.0 / 7, within(0.025));
        assertThat(share(samples, sample -> sample.size() == 4)).isCloseTo(4.0 / 7, within(0.025));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 20})
    void aSizeIsHonouredExactlyAtAnyNumberOfSteps(int steps) {
        assertThat(sample(
                        Mixture.GRAPHS, GRID, Sampling.of(500).withSteps(steps).withSize(2, 2)))
                .allMatch(sample -> sample.size() == 2);
    }

    @Test
    void completionsOfStoppedStatesDifferAndTogetherGiveTheData() {
        List<Datum> all = new ArrayList<>();
        int varied = 0;
        try (Model<Datum> model = Mixture.GRAPHS.rig(GRID).open(directory, Datum.class)) {
            for (int i = 0; i < 100; i++) {
                Partial<Datum> partial =
                        model.advance(Sampling.of(1).withFirst(i).withSteps(2), null, 0.1);
                List<Datum> completions = partial.complete(
                                Sampling.of(12).withSeed(i).withSteps(20))
                        .toList();
                assertThat(completions)
                        .allMatch(sample -> sample.size() >= partial.state().size());
                varied += completions.stream()
                                        .map(Mixture.GRAPHS::classify)
                                        .distinct()
                                        .count()
                                > 1
                        ? 1
                        : 0;
                all.addAll(completions);
            }
        }
        assertThat(varied).isGreaterThan(70);
        assertShares(Mixture.GRAPHS, all, 0.09, Mixture.GRAPHS.chances());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void theExactFlowMapGivesTheDataInAnyNumberOfJumps(int steps) {
        Rig rig = Rig.of(
                Independent.modality(false, Independent.exact(false, false)), "objective=semigroup interpolant=mixed");
        try (Model<Datum> model = rig.open(directory, Datum.class)) {
            double[] last = model.sample(Sampling.of(COUNT).withSteps(steps).withSize(3, 3))
                    .mapToDouble(sample -> sample.values(Part.ELEMENTS).floats()[2] - Independent.MEAN)
                    .toArray();
            assertThat(Arrays.stream(last).average().orElseThrow()).isCloseTo(0, within(0.03));
            assertThat(Math.sqrt(Arrays.stream(last).map(x -> x * x).average().orElseThrow()))
                    .isCloseTo(Independent.SPREAD, within(0.02));
        }
    }

    @Test
    void theMinimumDenoisingTimeMovesTheStartOfOneStepAlone() {
        Rig plain = Rig.of(Independent.modality(false, Independent.exact(false, false)), "objective=semigroup");
        Rig late = Rig.of(
                Independent.modality(false, Independent.exact(false, false)),
                "objective=semigroup sample.min-denoise-time=0.2");
        BiFunction<Rig, Integer, Float> first = (rig, steps) -> {
            try (Model<Datum> model = rig.open(directory, Datum.class)) {
                return model.sample(Sampling.of(1).withSteps(steps).withSize(1, 1))
                        .toList()
                        .get(0)
                        .values(Part.ELEMENTS)
                        .floats()[0];
            }
        };
        double noise = (first.apply(plain, 1) - Independent.MEAN) / Independent.SPREAD;
        double expected = Independent.MEAN
                + Independent.SPREAD / Math.hypot(0.8, 0.2 * Independent.SPREAD) * (noise - 0.2 * Independent.MEAN);
        assertThat((double) first.apply(late, 1)).isCloseTo(expected, within(1e-4));
        assertThat(first.apply(late, 2)).isEqualTo(first.apply(plain, 2));
    }

    private static double logNormal(double x, double mean, double deviation) {
        return -Math.pow((x - mean) / deviation, 2) / 2 - Math.log(deviation * Math.sqrt(2 * Math.PI));
    }

    @Test
    void theLogDensityOfAMixtureMatchesItsClosedForm() {
        try (Model<Datum> model = Mixture.POINTS.rig(GRID).open(directory, Datum.class)) {
            double first = logNormal(1.8, 2, 0.25) + logNormal(1.3, 1, 0.25);
            double second = logNormal(1.8, -1, 0.25) + logNormal(1.3, 2, 0.25);
            assertThat(model.logDensity(Mixture.points(1.8f, 1.3f), new double[] {0, 0}, 60))
                    .isCloseTo(Math.log(Math.exp(first) / 3 + 2 * Math.exp(second) / 3), within(0.01));
        }
    }

    @Test
    void theLogDensityDoesNotDependOnWhenIndependentElementsWereInserted() {
        float[] values = {0.7f, 1.6f, 2.4f};
        double expected = IntStream.range(0, 3)
                .mapToDouble(i -> logNormal(values[i], Independent.MEAN, Independent.SPREAD))
                .sum();
        Rig rig = Rig.of(Independent.modality(false, Independent.exact(false, false)), "interpolant=mixed");
        try (Model<Datum> model = rig.open(directory, Datum.class)) {
            assertThat(model.logDensity(Mixture.points(values), new double[] {0, 0.25, 0.6}, 40))
                    .isCloseTo(expected, within(0.002));
            assertThat(model.logDensity(Mixture.points(values), new double[] {0.1, 0.1, 0.3}, 40))
                    .isCloseTo(expected, within(0.002));
            assertThatThrownBy(() -> model.logDensity(Mixture.points(values), new double[] {0}, 40))
                    .isInstanceOf(UserException.class);
        }
    }
}
