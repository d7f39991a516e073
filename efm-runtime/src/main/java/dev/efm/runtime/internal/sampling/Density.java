package dev.efm.runtime.internal.sampling;

import dev.efm.api.UserException;
import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.Engine;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.sdk.derivative.ForwardMode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The change-of-variables formula, for a known size and fixed insertion times:
 *
 * <pre>log p(x₁) = Σ log N(row at its insertion; 0, σ²) − ∫ Σ over present rows of ∂b/∂x dτ</pre>
 *
 * <p>The flow is run backwards by the classical Runge-Kutta method. The divergence is exact: one Jacobian-vector product
 * for each coordinate, all in one batch.
 */
public final class Density implements AutoCloseable {
    private static final String DIRECTION = "direction";
    private static final String DIVERGENCE = "divergence";
    private static final Part PART = Part.ELEMENTS;

    private final Assembly model;
    private final Program program;

    private record Slope(float[] velocity, double divergence) {}

    public Density(Assembly model, Map<String, Array> weights, Engine engine) {
        if (model.space().parts().size() > 1 || model.space().channel(PART).categorical()) {
            throw new UserException("a log-density needs a model of real vectors, such as points; this one generates "
                    + model.modality().name() + " data");
        }
        this.model = model;
        Batch batch = Inputs.batch(model.space(), Inputs.FROM, Inputs.FROM);
        Field field = batch.field(PART);
        Outputs outputs = model.network().apply(new Weights().network(Weights.OWN, false), batch);
        Tensor velocity = model.transport()
                .velocity(field, model.transport().predict(outputs.of(PART)))
                .times(Inputs.rate(PART, Inputs.FROM));
        Tensor direction = Inputs.rows(PART, DIRECTION, field.values().width());
        Tensor change = ForwardMode.tangents(List.of(velocity), Map.of(field.values(), direction))
                .get(0);
        Graph graph = new Graph(new TreeMap<>(
                Map.of(PART.key(), velocity, DIVERGENCE, change.times(direction).total())));
        this.program = engine.compile(graph, Weights.prefixed(Weights.OWN, weights));
    }

    /**
     * Returns the log-density of a datum.
     *
     * @param inserted each element's insertion time
     * @param steps the number of Runge-Kutta steps in a unit of time
     */
    public double of(Datum datum, double[] inserted, int steps) {
        if (inserted.length != datum.size()
                || steps < 1
                || Arrays.stream(inserted).anyMatch(time -> !(time >= 0 && time < 1))) {
            throw new UserException(
                    "a log-density needs at least one step, and an insertion time in [0, 1) for each of the "
                            + datum.size() + " elements");
        }
        int[] all = IntStream.range(0, datum.size()).toArray();
        List<Clock> clocks = Arrays.stream(all)
                .mapToObj(i -> model.expand().clock(datum, i, inserted[i], model.settings()))
                .toList();
        State state = State.clean(model.space(), datum, all, clocks, 1);
        double logDensity = 0;
        while (state.size() > 0) {
            double end = state.time();
            double start =
                    state.clocks().stream().mapToDouble(Clock::start).max().orElseThrow();
            int count = Math.max(1, (int) Math.ceil((end - start) * steps));
            for (int step = 1; step <= count; step++) {
                double next = step == count ? start : end + (start - end) * step / count;
                Slope mean = rungeKutta(state, next, end);
                logDensity += (next - state.time()) * mean.divergence();
                state = advance(state, mean, next);
            }
            logDensity += logPriorOfNewest(state);
            state = withoutNewest(state);
        }
        return logDensity;
    }

    private Slope rungeKutta(State state, double next, double filledTo) {
        double middle = (state.time() + next) / 2;
        Slope a = slope(state, filledTo);
        Slope b = slope(advance(state, a, middle), filledTo);
        Slope c = slope(advance(state, b, middle), filledTo);
        Slope d = slope(advance(state, c, next), filledTo);
        float[] velocity = new float[a.velocity().length];
        for (int i = 0; i < velocity.length; i++) {
            velocity[i] = (a.velocity()[i] + 2 * b.velocity()[i] + 2 * c.velocity()[i] + d.velocity()[i]) / 6;
        }
        return new Slope(velocity, (a.divergence() + 2 * b.divergence() + 2 * c.divergence() + d.divergence()) / 6);
    }

    private static State advance(State state, Slope slope, double time) {
        float[] values = state.values(PART).clone();
        for (int i = 0; i < values.length; i++) {
            values[i] += (float) ((time - state.time()) * slope.velocity()[i]);
        }
        return state.moved(Map.of(PART, values), time);
    }

    private Slope slope(State state, double filledTo) {
        int coordinates = state.values(PART).length;
        Feed feed = new Feed(model, Collections.nCopies(coordinates, state))
                .perState(Inputs.GROWN, i -> model.grown(state.time(), filledTo))
                .rows(DIRECTION, (i, part) -> {
                    float[] unit = new float[coordinates];
                    unit[i] = 1;
                    return unit;
                });
        Map<String, Array> outputs = feed.run(program, Map.of());
        return new Slope(
                feed.unpad(Objects.requireNonNull(outputs.get(PART.key())), PART, 0),
                Objects.requireNonNull(outputs.get(DIVERGENCE)).floats()[0]);
    }

    private double logPriorOfNewest(State state) {
        double scale = model.course().scale();
        int width = model.space().channel(PART).width();
        float[] values = state.values(PART);
        return IntStream.range(0, values.length)
                .filter(i -> state.clocks().get(i / width).start() == state.time())
                .mapToDouble(i -> -Math.pow(values[i] / scale, 2) / 2 - Math.log(scale * Math.sqrt(2 * Math.PI)))
                .sum();
    }

    private State withoutNewest(State state) {
        int[] older = IntStream.range(0, state.size())
                .filter(i -> state.clocks().get(i).start() < state.time())
                .toArray();
        return State.clean(
                model.space(),
                state.round(),
                older,
                Arrays.stream(older).mapToObj(state.clocks()::get).toList(),
                state.time());
    }

    @Override
    public void close() {
        program.close();
    }
}
