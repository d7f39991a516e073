package dev.efm.flow.insertion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DrawTest {
    private static final Space SPACE = Space.of(Channel.classes(2), 10);
    private static final State PAIR =
            State.start(SPACE, Datum.of(Array.ofIndices(new int[2], 2)).withGiven(i -> true));
    private static final int TRIALS = 20_000;

    private static List<int[]> draws(InsertionHead head, Map<String, float[]> prediction, double share) {
        RandomGenerator random = new SplittableRandom(2);
        InsertionHead.Request request =
                new InsertionHead.Request(PAIR, prediction, new boolean[] {true, false, true}, share, 0, 10);
        InsertionHead.Law law = head.law(SPACE, Settings.DEFAULTS);
        return Stream.generate(() -> law.draw(request, random)).limit(TRIALS).toList();
    }

    private static double mean(List<int[]> draws, ToDoubleFunction<int[]> value) {
        return draws.stream().mapToDouble(value).average().orElseThrow();
    }

    @Test
    void theBinomialAndPoissonLawsShareAMeanAndDifferInVariance() {
        Map<String, float[]> prediction = Map.of("arriving", new float[] {2, 5, 0});
        List<int[]> binomial = draws(new BinomialHead(), prediction, 1);
        List<int[]> poisson = draws(new PoissonHead(), prediction, 1);
        assertThat(mean(binomial, counts -> counts[0])).isCloseTo(2, within(0.04));
        assertThat(mean(poisson, counts -> counts[0])).isCloseTo(2, within(0.04));
        assertThat(mean(binomial, counts -> Math.pow(counts[0] - 2, 2))).isCloseTo(8 * 0.25 * 0.75, within(0.06));
        assertThat(mean(poisson, counts -> Math.pow(counts[0] - 2, 2))).isCloseTo(2, within(0.08));
        assertThat(binomial).allMatch(counts -> counts[1] == 0);
    }

    @Test
    void theCapIsTakenFromLeftToRight() {
        List<int[]> draws = draws(new BinomialHead(), Map.of("arriving", new float[] {6, 0, 6}), 1);
        assertThat(draws).allMatch(counts -> counts[0] + counts[2] <= 8);
        assertThat(mean(draws, counts -> counts[0])).isCloseTo(6, within(0.04));
    }

    @Test
    void theCountLawThinsItsTotalAndDealsItByTheShares() {
        float[] total = new float[11];
        Arrays.fill(total, -1e9f);
        total[8] = 0;
        float[] shares = {(float) Math.log(0.25), -1e9f, (float) Math.log(0.75)};
        List<int[]> draws = draws(new CountHead(), Map.of("total", total, "shares", shares), 0.5);
        assertThat(mean(draws, counts -> counts[0])).isCloseTo(1, within(0.03));
        assertThat(mean(draws, counts -> counts[2])).isCloseTo(3, within(0.04));
        assertThat(draws).allMatch(counts -> counts[1] == 0);
    }
}
