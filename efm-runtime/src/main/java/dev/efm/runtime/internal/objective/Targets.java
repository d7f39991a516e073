package dev.efm.runtime.internal.objective;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.sdk.derivative.ForwardMode;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The target predictions of the objectives, as symbolic tensors of one graph. */
final class Targets {

    static final String NOISE = "noise";
    static final String CLEAN = "clean";
    static final String CLASSES = "classes";
    static final String TEACHER_GROWN = "teacher-grown";

    private final Assembly model;
    private final @Nullable Assembly teacher;
    private final Weights weights;
    private final TransportMap transport;

    Targets(Assembly model, @Nullable Assembly teacher, Weights weights) {
        this.model = model;
        this.teacher = teacher;
        this.weights = weights;
        this.transport = model.transport();
    }

    /** The loss against the target whose conditional mean is the instantaneous velocity or denoiser. */
    Tensor lossOnData(Part part, Tensor output) {
        Channel channel = model.space().channel(part);
        Tensor clean = channel.categorical()
                ? Inputs.indexPerRow(part, CLASSES).oneHot(Dim.of(channel.width()))
                : Inputs.rows(part, CLEAN, channel.width());
        return transport.diagonalLoss(output, Inputs.rows(part, NOISE, channel.width()), clean);
    }

    /** The instantaneous prediction at s: the teacher's, or else the student's own. */
    Map<Part, Tensor> departure() {
        return instantaneous(Inputs.batch(model.space(), Inputs.FROM, Inputs.FROM));
    }

    /** Returns the name of the time at which a semigroup target's step of this number ends. */
    static String stop(int number) {
        return "stop" + number;
    }

    /** The expand-once semigroup target. All of its steps act on the whole expanded state, and are told its α. */
    Map<Part, Tensor> semigroup() {
        int steps = model.settings().get(FlowKeys.SUBSTEPS);
        Map<Part, Tensor> sofar = stepper(Inputs.FROM, stop(0), UnaryOperator.identity());
        for (int step = 1; step < steps; step++) {
            String from = stop(step - 1);
            String to = step == steps - 1 ? Inputs.TO : stop(step);
            Map<Part, Tensor> early = sofar;
            Batch covered = Inputs.batch(model.space(), Inputs.FROM, from);
            Map<Part, Tensor> reached = each(part -> transport.move(covered.field(part), of(early, part)));
            Map<Part, Tensor> late = stepper(from, to, batch -> Inputs.withValues(batch, part -> of(reached, part)));
            Batch next = Inputs.withValues(Inputs.batch(model.space(), from, to), part -> of(reached, part));
            sofar = each(
                    part -> transport.compose(covered.field(part), of(early, part), next.field(part), of(late, part)));
        }
        Map<Part, Tensor> target = sofar;
        return model.settings().get(FlowKeys.ROUND_TARGETS)
                ? each(part -> roundedAtEnd(part, of(target, part)))
                : target;
    }

    /** The exact map to t = 1 lands on a vertex of the simplex, which a few steps of a network only come near. */
    private Tensor roundedAtEnd(Part part, Tensor target) {
        if (!model.space().channel(part).categorical()) {
            return target;
        }
        Tensor best = target.maxOver(-1).greater(target).complement();
        Tensor unfinished = Tensor.scalar(1).greater(Inputs.rows(part, Inputs.TO, 1));
        return target.times(unfinished).plus(best.over(best.sum(-1)).times(unfinished.complement()));
    }

    /** The prediction for one step of a semigroup target. A teacher that is no flow map takes an Euler step. */
    private Map<Part, Tensor> stepper(String from, String to, UnaryOperator<Batch> placed) {
        if (teacher == null || !model.settings().get(FlowKeys.TARGET_WEIGHTS).equals("teacher")) {
            return student(placed.apply(Inputs.batch(model.space(), from, to)));
        }
        return taught(
                teacher,
                placed.apply(Inputs.batch(model.space(), from, FlowKeys.isFlowMap(teacher.settings()) ? to : from)));
    }

    /** The Lagrangian target, from the derivative by t and the instantaneous prediction where the jump lands. */
    Map<Part, Tensor> lagrangian(Batch jump, Map<Part, Tensor> prediction) {
        Map<Part, Tensor> derivative = tangents(prediction, timeSeeds(jump, jump.to(), Field::to, Inputs.TO));
        Map<Part, Tensor> arrival = instantaneous(Inputs.withValues(
                Inputs.batch(model.space(), Inputs.TO, Inputs.TO),
                part -> transport.move(jump.field(part), of(prediction, part)).stopGradient()));
        return each(part -> transport.lagrangianTarget(
                jump.field(part),
                of(prediction, part),
                Inputs.rate(part, Inputs.TO),
                of(derivative, part),
                of(arrival, part)));
    }

    /** The Eulerian target, from ∂ₛ + sg(ẋ · ∇) of the prediction, with ẋ the instantaneous velocity at s. */
    Map<Part, Tensor> eulerian(Batch jump, Map<Part, Tensor> prediction) {
        Map<Part, Tensor> departure = departure();
        Map<Tensor, Tensor> flow = new LinkedHashMap<>();
        jump.fields()
                .forEach((part, field) -> flow.put(
                        field.values(),
                        transport.velocity(field, of(departure, part)).times(Inputs.rate(part, Inputs.FROM))));
        Map<Part, Tensor> explicit = tangents(prediction, timeSeeds(jump, jump.from(), Field::from, Inputs.FROM));
        Map<Part, Tensor> carried = tangents(prediction, flow);
        return each(part -> transport.eulerianTarget(
                jump.field(part),
                of(prediction, part),
                Inputs.rate(part, Inputs.FROM),
                of(explicit, part).plus(of(carried, part).stopGradient()),
                of(departure, part)));
    }

    /** Moving a global time moves each row's level at that row's own rate. */
    private static Map<Tensor, Tensor> timeSeeds(Batch jump, Tensor time, Function<Field, Tensor> level, String name) {
        Map<Tensor, Tensor> seeds = new LinkedHashMap<>();
        seeds.put(time, Tensor.scalar(1).broadcastTo(time.shape()));
        jump.fields().forEach((part, field) -> seeds.put(level.apply(field), Inputs.rate(part, name)));
        return seeds;
    }

    private Map<Part, Tensor> tangents(Map<Part, Tensor> prediction, Map<Tensor, Tensor> seeds) {
        Iterator<Tensor> tangents =
                ForwardMode.tangents(List.copyOf(prediction.values()), seeds).iterator();
        return each(part -> tangents.next());
    }

    private Map<Part, Tensor> instantaneous(Batch diagonal) {
        return teacher == null ? student(diagonal) : taught(teacher, diagonal);
    }

    private Map<Part, Tensor> taught(Assembly source, Batch batch) {
        Batch seen = new Batch(batch.fields(), batch.from(), batch.to(), Inputs.perState(TEACHER_GROWN));
        return frozen(source.network(), Weights.TEACHER, seen);
    }

    private Map<Part, Tensor> student(Batch batch) {
        boolean average = !model.settings().get(FlowKeys.TARGET_WEIGHTS).equals("current");
        return frozen(model.network(), average ? Weights.AVERAGE : Weights.OWN, batch);
    }

    private Map<Part, Tensor> frozen(Network network, String prefix, Batch batch) {
        Outputs outputs = network.apply(weights.network(prefix, false), batch);
        return each(part -> transport.predict(outputs.of(part)).stopGradient());
    }

    Map<Part, Tensor> each(Function<Part, Tensor> value) {
        Map<Part, Tensor> values = new EnumMap<>(Part.class);
        model.space().parts().forEach(part -> values.put(part, value.apply(part)));
        return values;
    }

    static Tensor of(Map<Part, Tensor> values, Part part) {
        return Objects.requireNonNull(values.get(part));
    }
}
