package dev.efm.flow.insertion;

import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * Predicts the law of the total still missing, and each slot's share of it. A draw takes a total, keeps each of its
 * elements with probability ρ(s, t), and deals those to the slots. The final size then has the data's law at any number
 * of steps, which a predicted mean cannot give in few.
 */
public final class CountHead implements InsertionHead {
    private static final String TOTAL = "total";
    private static final String SHARES = "shares";

    @Override
    public String name() {
        return "count";
    }

    @Override
    public String description() {
        return "Predicts the whole law of the number still missing: exact sizes at any step count, and --size.";
    }

    @Override
    public Law law(Space space, Settings settings) {
        return new CountLaw(space.limit());
    }

    private record CountLaw(int limit) implements Law {
        @Override
        public Map<String, Tensor> predict(Scope scope, View view) {
            float[] totals = new float[limit + 1];
            for (int total = 0; total <= limit; total++) {
                totals[total] = total;
            }
            Tensor fits = Tensor.constant(Array.of(totals, limit + 1))
                    .greater(view.room())
                    .complement();
            Tensor logits = Layers.outer(scope.in(TOTAL), view.features().summary(), limit + 1, 0);
            Tensor shares = SlotScores.of(scope.in(SHARES), view.features());
            return new TreeMap<>(Map.of(
                    TOTAL, logits.plus(Layers.maskLogits(fits)).logSoftmax(),
                    SHARES, shares.plus(Layers.maskLogits(view.open())).logSoftmax()));
        }

        @Override
        public Tensor loss(Map<String, Tensor> prediction, View view, Truth truth) {
            Tensor total = truth.total().oneHot(Dim.of(limit + 1)).times(Objects.requireNonNull(prediction.get(TOTAL)));
            Tensor shares = truth.missing().times(Objects.requireNonNull(prediction.get(SHARES)));
            return total.sum(-1).plus(shares.sum(-1)).times(-1);
        }

        @Override
        public int[] draw(Request request, RandomGenerator random) {
            int size = request.state().size();
            float[] totals = Objects.requireNonNull(request.prediction().get(TOTAL));
            float[] shares = Objects.requireNonNull(request.prediction().get(SHARES));
            int missing = Draws.categorical(totals, Math.max(0, request.least() - size), request.most() - size, random);
            int[] counts = new int[size + 1];
            for (int left = Draws.binomial(missing, request.share(), random); left > 0; left--) {
                counts[Draws.categorical(shares, 0, size, random)]++;
            }
            return counts;
        }

        @Override
        public boolean honoursSize() {
            return true;
        }
    }
}
