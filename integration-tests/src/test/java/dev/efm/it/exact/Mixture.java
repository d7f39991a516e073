package dev.efm.it.exact;

import static dev.efm.api.network.Batch.STATES;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.it.rig.Rig;
import dev.efm.it.rig.ToyModality;
import dev.efm.sdk.layer.Layers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Data with closed-form answers: component d is drawn with chance p_d, and the sample is its prototype plus Gaussian
 * noise (none for classes). As a network it gives the true velocity or denoiser and the true law of the missing count,
 * from the posterior p_d · C(N_d, n) αⁿ (1 − α)^(N_d − n) · Π N(x; a μ_d, (1 − a)² + a² spread²).
 *
 * <p>The parameter {@code error}, which starts at 0, is added to its outputs.
 */
record Mixture(Space space, List<Datum> prototypes, double[] chances, double spread) implements Network {
    static final Mixture POINTS = new Mixture(
            Space.of(Channel.real(1), 4),
            List.of(points(-2), points(2, 1), points(-1, 2), points(1, -2, 0, 2)),
            new double[] {0.3, 0.1, 0.2, 0.4},
            0.25);

    static final Mixture GRAPHS = new Mixture(
            Space.of(Channel.classes(3), Channel.classes(2), 4),
            List.of(
                    graph(new int[] {0}),
                    graph(new int[] {1, 2}, 1),
                    graph(new int[] {1, 2}, 0),
                    graph(new int[] {0, 1, 1, 2}, 1, 0, 1, 1, 0, 0)),
            new double[] {0.3, 0.1, 0.2, 0.4},
            0);

    static Mixture named(String name) {
        return name.equals("points") ? POINTS : GRAPHS;
    }

    static Datum points(float... values) {
        return Datum.of(Array.of(values, values.length, 1));
    }

    private static Datum graph(int[] nodes, int... edges) {
        return Datum.of(Array.ofIndices(nodes, nodes.length), Array.ofIndices(edges, edges.length));
    }

    List<Datum> draw(int count) {
        RandomGenerator random = new SplittableRandom(11);
        List<Datum> data = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int component = 0;
            for (double left = random.nextDouble() - chances[0]; left > 0; left -= chances[component]) {
                component++;
            }
            Datum datum = prototypes.get(component);
            if (spread > 0) {
                float[] values = datum.values(Part.ELEMENTS).floats().clone();
                IntStream.range(0, values.length).forEach(k -> values[k] += (float) (spread * random.nextGaussian()));
                datum = points(values);
            }
            data.add(datum);
        }
        return data;
    }

    /** Returns the component that a sample came from, or -1 if it is near none. */
    int classify(Datum sample) {
        for (int d = 0; d < prototypes.size(); d++) {
            Datum prototype = prototypes.get(d);
            if (prototype.size() == sample.size()
                    && space.parts().stream().allMatch(part -> near(sample.values(part), prototype.values(part)))) {
                return d;
            }
        }
        return -1;
    }

    private boolean near(Array sample, Array prototype) {
        return sample.isIndices()
                ? Arrays.equals(sample.indices(), prototype.indices())
                : IntStream.range(0, sample.length())
                        .allMatch(i -> Math.abs(sample.floats()[i] - prototype.floats()[i]) < 5 * spread);
    }

    /** Returns a rig whose real insertion head passes the closed forms through. */
    Rig rig(String settings) {
        Rig rig = Rig.of(new ToyModality(space, this, List.of()), settings);
        int totals = space.limit() + 1;
        rig.weights().forEach((name, weight) -> {
            if (name.equals("head/total/matrix")) {
                IntStream.range(0, totals).forEach(i -> weight.floats()[i * totals + i] = 1);
            } else if (name.matches("head/(missing|arriving)/.*/matrix")) {
                weight.floats()[totals] = 1;
            }
        });
        return rig;
    }

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Tensor present = batch.field(Part.ELEMENTS).mask().sum(1).reshape(STATES, 1);
        Tensor[] scores = new Tensor[prototypes.size()];
        Arrays.setAll(scores, d -> logPosterior(batch, present, d));
        Tensor posterior = Tensor.concat(-1, scores).softmax();
        Tensor error = scope.parameter("error", Parameter.filled(Shape.of(1), 0));

        Map<Part, Tensor> rows = new EnumMap<>(Part.class);
        batch.fields().forEach((part, field) -> {
            Tensor mean = IntStream.range(0, scores.length)
                    .mapToObj(d -> given(part, field, d).times(Layers.overRows(posterior.slice(-1, d, d + 1))))
                    .reduce(Tensor::plus)
                    .orElseThrow();
            rows.put(part, (spread > 0 ? mean : mean.plus(1e-30).log()).plus(error.times(ramp(mean.width()))));
        });

        int totals = space.limit() + 1;
        Tensor counts = ramp(totals).plus(-1);
        Tensor law = IntStream.range(0, scores.length)
                .mapToObj(d ->
                        equal(counts.plus(present), prototypes.get(d).size()).times(posterior.slice(-1, d, d + 1)))
                .reduce(Tensor::plus)
                .orElseThrow();
        Tensor beforeSoftplus =
                law.times(counts).sum(-1).exp().plus(-1).atLeast(1e-30).log();
        Tensor summary = Tensor.concat(-1, law.plus(1e-30).log(), beforeSoftplus)
                .plus(error.times(ramp(totals + 1)).times(0.5));
        return new Outputs(
                rows, summary, Layers.overRows(summary).broadcastTo(Shape.of(STATES, Batch.ELEMENTS, totals + 1)));
    }

    private Tensor logPosterior(Batch batch, Tensor present, int d) {
        int size = prototypes.get(d).size();
        float[] ways = new float[space.limit() + 1];
        double choose = 1;
        for (int n = 0; n < ways.length; n++) {
            ways[n] = n <= size ? (float) Math.log(choose) : -1e9f;
            choose *= (size - n) / (n + 1.0);
        }
        Tensor score = equal(ramp(ways.length).plus(-1).minus(present), 0)
                .times(Tensor.constant(Array.of(ways, ways.length)))
                .sum(-1)
                .plus(batch.grown()
                        .complement()
                        .plus(1e-30)
                        .log()
                        .times(present.times(-1).plus(size).relu()))
                .plus(Math.log(chances[d]));
        for (Part part : space.parts()) {
            Field field = batch.field(part);
            Tensor miss = field.values().minus(field.from().times(prototype(part, d)));
            score = score.minus(miss.square()
                    .over(variance(field).times(2))
                    .times(field.mask())
                    .sum(1, 2)
                    .reshape(STATES, 1));
        }
        return score;
    }

    /** E[x₁ − x₀ | x, d] for vectors, and x₁ for classes. */
    private Tensor given(Part part, Field field, int d) {
        Tensor mean = prototype(part, d).broadcastTo(field.values().shape());
        Tensor slope = field.from().times(spread * spread + 1).plus(-1).over(variance(field));
        return spread > 0
                ? mean.plus(slope.times(field.values().minus(field.from().times(mean))))
                : mean;
    }

    private Tensor variance(Field field) {
        return field.from()
                .complement()
                .square()
                .plus(field.from().times(spread).square())
                .atLeast(1e-4);
    }

    private Tensor prototype(Part part, int d) {
        Datum datum = prototypes.get(d);
        float[] clean = State.start(space, datum.withGiven(i -> true)).values(part);
        int rows = part.rows(space.limit());
        int width = space.channel(part).width();
        Layout layout = part == Part.ELEMENTS ? Layout.POSITION : Layout.PAIR_POSITION;
        return Tensor.constant(Array.of(Arrays.copyOf(clean, rows * width), rows, width))
                .gather(0, layout.indices());
    }

    /** 1, 2, ..., count. */
    private static Tensor ramp(int count) {
        float[] values = new float[count];
        IntStream.range(0, count).forEach(i -> values[i] = i + 1f);
        return Tensor.constant(Array.of(values, count));
    }

    private static Tensor equal(Tensor whole, int value) {
        return Tensor.scalar(0.5).greater(whole.plus(-value).square());
    }
}
