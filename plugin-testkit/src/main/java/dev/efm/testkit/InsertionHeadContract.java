package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.testkit.internal.Checks;
import dev.efm.testkit.internal.Surroundings;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A head draws only what is allowed, and once its loss is minimised it draws what was missing. */
public abstract class InsertionHeadContract extends PluginContract<InsertionHead> {
    private static final int SIZE = 3;
    private static final Space SPACE = Space.of(Channel.classes(2), 12);
    private static final boolean[] OPEN = {true, false, true, true};
    private static final float[] MISSING = {1, 0, 3, 0};
    private static final int TOTAL = 4;
    private static final int DRAWS = 2000;
    private static final int FITTING_STEPS = 200;
    private static final String LOSS = "loss";

    /** Makes the test. */
    protected InsertionHeadContract() {}

    /** A head on one state, whose slots all have features of their own. */
    private final class Trial {
        private final InsertionHead.Law law = plugin().law(SPACE, chosen());
        private final Map<String, Array> inputs = new HashMap<>();
        private final double share;
        private final InsertionHead.View view;
        private final Map<String, Tensor> prediction;
        private final Map<String, Array> weights;

        Trial(double share) {
            this.share = share;
            for (Layout layout : Layout.values()) {
                inputs.put(layout.key(), layout.values(SIZE));
            }
            Tensor elements = input("elements", new float[] {0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}, Batch.ELEMENTS, 4);
            view = new InsertionHead.View(
                    new Outputs(
                            Map.of(Part.ELEMENTS, elements), input("summary", new float[] {1, 0, 0, 0}, 4), elements),
                    input("open", new float[] {1, 0, 1, 1}, Batch.SLOTS),
                    number("room", SPACE.limit() - SIZE),
                    number("share", share),
                    number("inserted", SIZE),
                    number("left", 0.5));
            Weights scopes = new Weights();
            prediction = law.predict(scopes.head(), view);
            weights = Surroundings.shaken(scopes);
            inputs.putAll(weights);
        }

        private Tensor input(String name, float[] values, Object... axes) {
            Shape shape = Shape.of(
                    Stream.concat(Stream.of(Batch.STATES), Arrays.stream(axes)).toArray());
            inputs.put(name, Array.of(values, shape.resolve(Map.of("batch", 1, "elements", SIZE, "slots", SIZE + 1))));
            return Tensor.input(name, shape);
        }

        private Tensor number(String name, double value) {
            return input(name, new float[] {(float) value}, 1);
        }

        /** Descends by the gradient's sign, in steps that shrink, which needs no tuning to a loss's scale. */
        void fit() {
            if (weights.isEmpty()) {
                return;
            }
            Tensor missing = input("missing", MISSING, Batch.SLOTS);
            inputs.put("total", Array.ofIndices(new int[] {TOTAL}, 1));
            Tensor total = Tensor.indexInput("total", Shape.of(Batch.STATES));
            Tensor loss = law.loss(
                    prediction,
                    view,
                    new InsertionHead.Truth(missing, missing.times(share), total, number("hazard", 1)));
            require(
                    loss.shape().equals(Shape.of(Batch.STATES, 1)),
                    "loss() must give [B, 1], one for each state, not %s.",
                    loss.shape());
            try (Program program = Surroundings.engine()
                    .differentiate(new Graph(Map.of(LOSS, loss.total())), LOSS, weights.keySet(), Map.of())) {
                for (int step = 0; step < FITTING_STEPS; step++) {
                    Map<String, Array> results = program.run(inputs);
                    require(
                            Float.isFinite(Surroundings.floats(results, LOSS)[0]),
                            "loss() is not finite when the slots miss %s. Mind the logarithm of 0, at closed slots too.",
                            MISSING);
                    float stride = (float) (0.2 * Math.pow(0.975, step));
                    weights.forEach((name, weight) -> {
                        Array slope = results.getOrDefault(Program.GRADIENT + name, Array.zeros(weight.shape()));
                        for (int i = 0; i < weight.length(); i++) {
                            weight.floats()[i] -= stride * Math.signum(slope.floats()[i]);
                        }
                    });
                }
            }
        }

        List<int[]> draws(int least, int most) {
            Map<String, float[]> rows = new HashMap<>(Map.of(InsertionHead.PLANNED, MISSING.clone()));
            if (!prediction.isEmpty()) {
                Surroundings.run(prediction, inputs).forEach((name, array) -> rows.put(name, array.floats()));
            }
            State state = State.clean(
                    SPACE,
                    Datum.of(Array.ofIndices(new int[SIZE], SIZE)),
                    IntStream.range(0, SIZE).toArray(),
                    Collections.nCopies(SIZE, new Clock(0, 1)),
                    0.5);
            InsertionHead.Request request = new InsertionHead.Request(state, rows, OPEN.clone(), share, least, most);
            RandomGenerator random = new SplittableRandom(1);
            return Stream.generate(() -> law.draw(request, random)).limit(DRAWS).toList();
        }
    }

    private static int finalSize(int[] counts) {
        return SIZE + Arrays.stream(counts).sum();
    }

    @Test
    final void itDrawsOnlyAtOpenSlotsAndWithinTheLimit() {
        Trial trial = new Trial(1);
        // A head that plans its counts is never given less room than its plan needs.
        for (int most = trial.prediction.isEmpty() ? SIZE + TOTAL : SIZE + 1; most <= SPACE.limit(); most += 4) {
            for (int[] counts : trial.draws(0, most)) {
                require(
                        counts.length == OPEN.length
                                && IntStream.range(0, OPEN.length)
                                        .allMatch(i -> OPEN[i] ? counts[i] >= 0 : counts[i] == 0),
                        "draw() gave %s for the open slots %s. Give a count for each slot, and 0 for a closed one.",
                        counts,
                        OPEN);
                require(
                        finalSize(counts) <= most,
                        "draw() gave %s for %d elements, past the limit of %d. Cap the counts at Request.most().",
                        counts,
                        SIZE,
                        most);
            }
        }
    }

    @Test
    final void itsDrawsDependOnTheGeneratorAlone() {
        Trial trial = new Trial(0.5);
        require(
                Arrays.deepEquals(
                        trial.draws(0, SPACE.limit()).toArray(),
                        trial.draws(0, SPACE.limit()).toArray()),
                "draw() gave other counts from an equal generator. Take all randomness from the one that you are handed,"
                        + " so that a sample depends on the seed and its number alone.");
    }

    @Test
    final void onceFittedItInsertsTheJumpsShareOfWhatIsMissing() {
        for (double share : new double[] {0.25, 1}) {
            Trial trial = new Trial(share);
            trial.fit();
            List<int[]> draws = trial.draws(0, SPACE.limit());
            float[] means = new float[OPEN.length];
            float[] expected = new float[OPEN.length];
            for (int slot = 0; slot < OPEN.length; slot++) {
                expected[slot] = (float) (share * MISSING[slot]);
                for (int[] counts : draws) {
                    means[slot] += (float) counts[slot] / DRAWS;
                }
            }
            require(
                    Checks.gap(means, expected) < 0.2,
                    "Fitted to slots that miss %s, and asked for the share %s of that, the head draws %s on average, not"
                            + " %s. loss() and draw() must be of one law, and draw() must thin by Request.share().",
                    MISSING,
                    share,
                    means,
                    expected);
        }
    }

    @Test
    final void itHonoursASizeIfItSaysSo() {
        Trial trial = new Trial(1);
        for (int[] counts : trial.law.honoursSize() ? trial.draws(9, 10) : List.<int[]>of()) {
            require(
                    finalSize(counts) == 9 || finalSize(counts) == 10,
                    "honoursSize() is true, but a last jump that was asked for the size 9..10 gave %d.",
                    finalSize(counts));
        }
    }
}
