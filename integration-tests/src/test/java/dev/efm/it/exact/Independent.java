package dev.efm.it.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Tensor;
import dev.efm.it.rig.ToyModality;
import dev.efm.sdk.layer.Layers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Data whose elements are independent, so that the flow map itself is known. Sizes are 1 or 3. */
final class Independent {
    static final double MEAN = 1.5;
    static final double SPREAD = 0.5;
    static final double[] CLASSES = {0.6, 0.3, 0.1};
    static final double SINGLE = 0.3;

    private Independent() {}

    static ToyModality modality(boolean classes, Network network) {
        RandomGenerator random = new SplittableRandom(5);
        List<Datum> data = new ArrayList<>();
        for (int i = 0; i < 8000; i++) {
            int size = random.nextDouble() < SINGLE ? 1 : 3;
            float[] values = new float[size];
            IntStream.range(0, size).forEach(k -> values[k] = (float) (MEAN + SPREAD * random.nextGaussian()));
            int[] picks = random.doubles(size)
                    .mapToInt(u -> u < CLASSES[0] ? 0 : u < 1 - CLASSES[2] ? 1 : 2)
                    .toArray();
            data.add(classes ? Datum.of(Array.ofIndices(picks, size)) : Mixture.points(values));
        }
        return new ToyModality(Space.of(classes ? Channel.classes(CLASSES.length) : Channel.real(1), 3), network, data);
    }

    /** The exact map; or, if it is to ignore the jump, the instantaneous prediction, which is right on the diagonal alone. */
    static Network exact(boolean classes, boolean ignoresJump) {
        return (scope, batch) -> {
            Field field = batch.field(Part.ELEMENTS);
            Tensor to = ignoresJump ? field.from() : field.to();
            Tensor output = classes
                    ? meanDenoiser(field.values(), field.from(), to).log()
                    : meanVelocity(field.values(), field.from(), to);
            return new Outputs(Map.of(Part.ELEMENTS, output), batch.from(), field.from());
        };
    }

    /** X = b μ + (σ_b / σ_a)(x − a μ) with σ_a² = (1 − a)² + a² spread², divided out so that it holds at b = a. */
    private static Tensor meanVelocity(Tensor x, Tensor a, Tensor b) {
        UnaryOperator<Tensor> deviation = level ->
                level.complement().square().plus(level.times(SPREAD).square()).sqrt();
        Tensor growth = a.plus(b)
                .times(1 + SPREAD * SPREAD)
                .plus(-2)
                .over(deviation.apply(a).plus(deviation.apply(b)));
        return growth.over(deviation.apply(a)).times(x.minus(a.times(MEAN))).plus(MEAN);
    }

    /** With u = 1/(1 − level) and y = u x, the flow is dy/du = softmax(log p + (u − 1) y), and ψ is its mean slope. */
    private static Tensor meanDenoiser(Tensor x, Tensor a, Tensor b) {
        int steps = 4;
        Tensor logPrior = Tensor.constant(
                        Array.of(new float[] {(float) CLASSES[0], (float) CLASSES[1], (float) CLASSES[2]}, 3))
                .log();
        BinaryOperator<Tensor> slope =
                (y, u) -> y.times(u.plus(-1)).plus(logPrior).softmax();
        Tensor u = Tensor.scalar(1).over(a.complement());
        Tensor half = Tensor.scalar(1).over(b.complement()).minus(u).times(0.5 / steps);
        Tensor y = x.times(u);
        Tensor mean = Tensor.scalar(0);
        for (int step = 0; step < steps; step++) {
            Tensor k1 = slope.apply(y, u);
            Tensor k2 = slope.apply(y.plus(half.times(k1)), u.plus(half));
            Tensor k3 = slope.apply(y.plus(half.times(k2)), u.plus(half));
            u = u.plus(half.times(2));
            Tensor k = k1.plus(k2.plus(k3).times(2))
                    .plus(slope.apply(y.plus(half.times(2).times(k3)), u))
                    .times(1.0 / 6);
            y = y.plus(half.times(2).times(k));
            mean = mean.plus(k.times(1.0 / steps));
        }
        return mean;
    }

    /** A small network that must learn all this. */
    static Network learner() {
        return (scope, batch) -> {
            Field field = batch.field(Part.ELEMENTS);
            Tensor own = Tensor.concat(
                    -1,
                    field.values(),
                    field.from(),
                    field.to(),
                    field.values().times(field.from()),
                    field.values().times(field.to()));
            Tensor hidden = Layers.linear(
                            scope.in("middle"),
                            Layers.outer(scope.in("in"), own, 32, 1).silu(),
                            32)
                    .silu();
            Tensor whole = Tensor.concat(-1, batch.grown(), field.mask().sum(1).reshape(Batch.STATES, 1));
            return new Outputs(
                    Map.of(
                            Part.ELEMENTS,
                            Layers.outer(scope.in("out"), hidden, field.values().width(), 0)),
                    Layers.outer(scope.in("whole"), whole, 32, 2).silu(),
                    hidden);
        };
    }

    /** Checks the sizes, and the elements' mean and deviation or their classes' shares. */
    static void assertFaithful(List<Datum> samples, double tolerance) {
        assertThat(samples.stream().filter(sample -> sample.size() == 1).count() / (double) samples.size())
                .isCloseTo(SINGLE, within(0.04));
        assertThat(samples.stream().filter(sample -> sample.size() == 3).count() / (double) samples.size())
                .isCloseTo(1 - SINGLE, within(0.04));
        List<Array> values =
                samples.stream().map(sample -> sample.values(Part.ELEMENTS)).toList();
        if (values.get(0).isIndices()) {
            int[] all = values.stream()
                    .flatMapToInt(array -> Arrays.stream(array.indices()))
                    .toArray();
            IntStream.range(0, CLASSES.length)
                    .forEach(k -> assertThat(
                                    Arrays.stream(all).filter(pick -> pick == k).count() / (double) all.length)
                            .as("share of class %d", k)
                            .isCloseTo(CLASSES[k], within(tolerance)));
            return;
        }
        double[] all = values.stream()
                .flatMapToDouble(array -> IntStream.range(0, array.length()).mapToDouble(i -> array.floats()[i]))
                .toArray();
        assertThat(Arrays.stream(all).average().orElseThrow()).as("mean").isCloseTo(MEAN, within(tolerance));
        assertThat(Math.sqrt(Arrays.stream(all)
                        .map(x -> (x - MEAN) * (x - MEAN))
                        .average()
                        .orElseThrow()))
                .as("deviation")
                .isCloseTo(SPREAD, within(tolerance));
    }
}
