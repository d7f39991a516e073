package dev.efm.flow.insertion;

import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Setting;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * The paper's head: the insertion expectation of each slot, trained with the Poisson loss φ.
 *
 * @param twoTime whether the expectation over (s, t] is learned, and not the diagonal one rescaled by ρ(s, t)
 * @param binomial whether counts are Binomial(L − n, mean / (L − n)), and not Poisson(mean)
 */
record MeanLaw(boolean twoTime, boolean binomial) implements InsertionHead.Law {
    static final Setting<Boolean> TWO_TIME = Setting.flag(
            "insertion.two-time", false, "Learn each jump's expected count, and do not rescale the diagonal one.");

    private static final String MISSING = "missing";
    private static final String ARRIVING = "arriving";
    private static final double TINY = 1e-9;

    @Override
    public Map<String, Tensor> predict(Scope scope, InsertionHead.View view) {
        Tensor missing = expectation(scope.in(MISSING), view);
        // The factor ρ makes the two-time expectation vanish with the jump; the rest of it is learned freely.
        Tensor arriving = (twoTime ? expectation(scope.in(ARRIVING), view) : missing).times(view.share());
        return new TreeMap<>(Map.of(MISSING, missing, ARRIVING, arriving));
    }

    private static Tensor expectation(Scope scope, InsertionHead.View view) {
        return Layers.softplus(SlotScores.of(scope, view.features())).times(view.open());
    }

    /** The hazard is 0 or infinite at the ends of some schedules. Clamping a weight does not move the minimum. */
    @Override
    public Tensor loss(Map<String, Tensor> prediction, InsertionHead.View view, InsertionHead.Truth truth) {
        Tensor diagonal = phi(truth.missing(), Objects.requireNonNull(prediction.get(MISSING)))
                .times(truth.hazard().atLeast(0.1).atMost(20));
        return twoTime
                ? diagonal.plus(phi(truth.arriving(), Objects.requireNonNull(prediction.get(ARRIVING))))
                : diagonal;
    }

    /** Σ φ(a, b) = b − a + a log(a / b), with φ(0, b) = b. */
    private static Tensor phi(Tensor count, Tensor mean) {
        Tensor logRatio = count.atLeast(TINY).log().minus(mean.plus(TINY).log());
        return mean.minus(count).plus(count.times(logRatio)).sum(-1);
    }

    @Override
    public int[] draw(InsertionHead.Request request, RandomGenerator random) {
        float[] means = Objects.requireNonNull(request.prediction().get(ARRIVING));
        int room = request.most() - request.state().size();
        int[] counts = new int[request.open().length];
        int left = room;
        for (int slot = 0; slot < counts.length && left > 0; slot++) {
            if (request.open()[slot]) {
                counts[slot] = binomial
                        ? Math.min(left, Draws.binomial(room, means[slot] / (double) room, random))
                        : Draws.poisson(means[slot], left, random);
                left -= counts[slot];
            }
        }
        return counts;
    }

    @Override
    public boolean isTwoTime() {
        return twoTime;
    }
}
