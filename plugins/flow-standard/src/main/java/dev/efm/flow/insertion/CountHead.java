package dev.efm.flow.insertion;

import dev.efm.api.network.Field;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;
import java.util.List;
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
    private static final Setting<Boolean> BAYES = Setting.flag(
            "insertion.bayes",
            false,
            "Predict the final size, with what the number present says about it built in and not learned.");
    private static final Setting<Boolean> ADDED = Setting.flag(
            "insertion.added",
            false,
            "With the Bayes term, predict how many join the given elements: that, and not the size, is what blanks tell.");

    @Override
    public String name() {
        return "count";
    }

    @Override
    public String description() {
        return "Predicts the whole law of the number still missing: exact sizes at any step count, and --size.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(BAYES, ADDED);
    }

    @Override
    public Law law(Space space, Settings settings) {
        return new CountLaw(space.limit(), settings.get(BAYES), settings.get(ADDED));
    }

    /**
     * The classes 0 to L of {@link #TOTAL} are numbers missing. With the Bayes term they are final sizes, less the given
     * elements if {@code added}.
     */
    private record CountLaw(int limit, boolean bayes, boolean added) implements Law {
        /** Returns the number missing that each class stands for. */
        private Tensor missing(View view) {
            float[] classes = new float[limit + 1];
            for (int i = 0; i <= limit; i++) {
                classes[i] = i;
            }
            Tensor numbers = Tensor.constant(Array.of(classes, limit + 1));
            return bayes
                    ? numbers.plus(
                            added ? view.inserted().times(-1) : view.room().plus(-limit))
                    : numbers;
        }

        /** log C(n + m, m) + m log(1 − α): the likelihood of m missing when n were inserted, less terms in n alone. */
        private static Tensor likelihood(Tensor missing, View view) {
            return logFactorial(missing.plus(view.inserted()))
                    .minus(logFactorial(missing))
                    .plus(missing.times(view.left().atLeast(Field.EPSILON).log()));
        }

        /** Stirling's series for log Γ(k + 1), less a constant. It is within 0.003 for every k ≥ 0. */
        private static Tensor logFactorial(Tensor k) {
            Tensor z = k.plus(1);
            return k.plus(0.5)
                    .times(z.log())
                    .minus(z)
                    .plus(Tensor.scalar(1.0 / 12).over(z));
        }

        @Override
        public Map<String, Tensor> predict(Scope scope, View view) {
            Tensor missing = missing(view);
            Tensor fits = Tensor.scalar(0)
                    .greater(missing)
                    .plus(missing.greater(view.room()))
                    .complement();
            Tensor logits = Layers.outer(
                    scope.in(bayes ? "size" : TOTAL), view.features().summary(), limit + 1, 0);
            if (bayes) {
                logits = logits.plus(likelihood(missing.atLeast(0), view));
            }
            Tensor shares = SlotScores.of(scope.in(SHARES), view.features());
            return new TreeMap<>(Map.of(
                    TOTAL, logits.plus(Layers.maskLogits(fits)).logSoftmax(),
                    SHARES, shares.plus(Layers.maskLogits(view.open())).logSoftmax()));
        }

        @Override
        public Tensor loss(Map<String, Tensor> prediction, View view, Truth truth) {
            Tensor actual = bayes
                    ? Tensor.scalar(0.25)
                            .greater(
                                    missing(view).minus(truth.missing().sum(-1)).square())
                    : truth.total().oneHot(Dim.of(limit + 1));
            Tensor total = actual.times(Objects.requireNonNull(prediction.get(TOTAL)));
            Tensor shares = truth.missing().times(Objects.requireNonNull(prediction.get(SHARES)));
            return total.sum(-1).plus(shares.sum(-1)).times(-1);
        }

        @Override
        public int[] draw(Request request, RandomGenerator random) {
            int size = request.state().size();
            float[] totals = Objects.requireNonNull(request.prediction().get(TOTAL));
            float[] shares = Objects.requireNonNull(request.prediction().get(SHARES));
            int offset = bayes ? size - (added ? request.state().source().givenCount() : 0) : 0;
            int fewest = Math.max(0, request.least() - size);
            int missing = Draws.categorical(totals, offset + fewest, offset + request.most() - size, random) - offset;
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
