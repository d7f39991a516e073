package dev.efm.runtime.internal.objective;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The loss graphs of one model, and their inputs. Every loss is a sum over the states fed. */
public final class Objective {
    /** The output to minimise: the weighted sum of the others. */
    public static final String LOSS = "loss";

    private static final String MISSING = "missing";
    private static final String ARRIVING = "arriving";
    private static final String TOTAL = "total";
    private static final String HAZARD = "hazard";
    private static final String ATTACHED = "attached";
    private static final double GREATEST_HAZARD = 1e6;

    private final Assembly model;
    private final @Nullable Assembly teacher;
    private final Settings settings;

    /** A loss graph, and the dropout masks among its inputs. */
    public record Loss(Graph graph, List<Tensor> dropoutMasks) {}

    /** Without a teacher, a flow map is distilled from the model's own diagonal. */
    public Objective(Assembly model, @Nullable Assembly teacher) {
        this.model = model;
        this.teacher = teacher;
        this.settings = model.settings();
    }

    /** Builds the graph of a term. */
    public Loss loss(Term term, boolean dropout) {
        Weights weights = new Weights();
        Targets targets = new Targets(model, teacher, weights);
        Batch batch = term == Term.INSERTION
                ? Inputs.beforeExpansion(model)
                : Inputs.batch(model.space(), Inputs.FROM, term == Term.CONSISTENCY ? Inputs.TO : Inputs.FROM);
        Outputs outputs = model.network().apply(weights.network(Weights.OWN, dropout), batch);
        Map<String, Tensor> parts = new LinkedHashMap<>();
        if (term == Term.DIAGONAL || term == Term.JOINT) {
            boolean taught =
                    teacher != null && settings.get(FlowKeys.DIAGONAL_TARGET).equals("teacher");
            parts.put(
                    "diagonal",
                    taught
                            ? distill(batch, outputs, targets.departure())
                            : regress(batch, outputs, targets::lossOnData, Map.of()));
        }
        if (term == Term.CONSISTENCY) {
            Tensor loss = distill(batch, outputs, consistencyTarget(targets, batch, outputs));
            Tensor charged = model.network()
                    .penalty(batch, outputs)
                    .map(cost -> loss.plus(cost.total()))
                    .orElse(loss);
            parts.put("consistency", charged.times(settings.get(FlowKeys.CONSISTENCY_WEIGHT)));
        }
        if (term == Term.INSERTION || term == Term.JOINT) {
            parts.put("insertion", insertion(weights, outputs).times(settings.get(FlowKeys.INSERTION_WEIGHT)));
        }
        parts.put(LOSS, parts.values().stream().reduce(Tensor::plus).orElseThrow());
        return new Loss(new Graph(parts), weights.dropoutMasks());
    }

    private Map<Part, Tensor> consistencyTarget(Targets targets, Batch jump, Outputs outputs) {
        Map<Part, Tensor> prediction = targets.each(part -> model.transport().predict(outputs.of(part)));
        return switch (settings.get(FlowKeys.OBJECTIVE)) {
            case "lagrangian" -> targets.lagrangian(jump, prediction);
            case "eulerian" -> targets.eulerian(jump, prediction);
            default -> targets.semigroup();
        };
    }

    /** The loss against a network's predictions, with the adaptive weight (|mismatch|² + c)⁻ʳ. */
    private Tensor distill(Batch batch, Outputs outputs, Map<Part, Tensor> targets) {
        double power = settings.get(FlowKeys.ADAPTIVE_POWER);
        Map<Part, Tensor> adaptive = new EnumMap<>(Part.class);
        if (power > 0) {
            targets.forEach((part, target) -> {
                Tensor mismatch = model.transport()
                        .predict(outputs.of(part))
                        .minus(target)
                        .square()
                        .sum(-1);
                adaptive.put(
                        part,
                        mismatch.plus(settings.get(FlowKeys.ADAPTIVE_OFFSET))
                                .log()
                                .times(-power)
                                .exp()
                                .stopGradient());
            });
        }
        return regress(
                batch, outputs, (part, output) -> model.transport().loss(output, Targets.of(targets, part)), adaptive);
    }

    /** Sums a loss of the outputs over the rows that are present and not finished, which some parts weight further. */
    private Tensor regress(
            Batch batch, Outputs outputs, BiFunction<Part, Tensor, Tensor> lossOf, Map<Part, Tensor> rowWeights) {
        double draftWeight = settings.get(FlowKeys.DRAFT_WEIGHT);
        List<Tensor> sums = new ArrayList<>();
        batch.fields().forEach((part, field) -> {
            Tensor weight = field.mask().times(Tensor.scalar(1).greater(field.from()));
            if (rowWeights.containsKey(part)) {
                weight = weight.times(Targets.of(rowWeights, part));
            }
            Tensor loss = lossOf.apply(part, outputs.of(part));
            for (Map<Part, Tensor> draft : draftWeight > 0 ? outputs.drafts() : List.<Map<Part, Tensor>>of()) {
                loss = loss.plus(lossOf.apply(part, Targets.of(draft, part))
                        .times(draftWeight / outputs.drafts().size()));
            }
            Tensor sum = loss.times(weight).total();
            sums.add(part == Part.PAIRS ? sum.times(settings.get(FlowKeys.PAIR_WEIGHT)) : sum);
        });
        return sums.stream().reduce(Tensor::plus).orElseThrow();
    }

    private Tensor insertion(Weights weights, Outputs outputs) {
        Outputs features = outputs;
        if (settings.get(FlowKeys.DETACH) > 0) {
            Tensor attached = Tensor.input(ATTACHED, Shape.of(1));
            UnaryOperator<Tensor> gate =
                    x -> x.times(attached).plus(x.stopGradient().times(attached.complement()));
            features = new Outputs(outputs.rows(), gate.apply(outputs.summary()), gate.apply(outputs.elements()));
        }
        InsertionHead.View view = Inputs.view(features);
        InsertionHead.Truth truth = new InsertionHead.Truth(
                Inputs.perSlot(MISSING),
                Inputs.perSlot(ARRIVING),
                Inputs.indexPerState(TOTAL),
                Inputs.perState(HAZARD));
        return model.head()
                .loss(model.head().predict(weights.head(), view), view, truth)
                .total();
    }

    /** Returns the inputs of rows of one term, at a step of the optimiser. */
    public Feed feed(List<Row> rows, long step) {
        Assembly diagonalSource = teacher == null ? model : teacher;
        float attached = step < settings.get(FlowKeys.DETACH) ? 0 : 1;
        Feed feed = new Feed(model, rows.stream().map(Row::state).toList())
                .time(Inputs.TO, i -> rows.get(i).times().to())
                .perState(Inputs.GROWN, i -> grown(model, rows.get(i)))
                .perState(Targets.TEACHER_GROWN, i -> grown(diagonalSource, rows.get(i)))
                .rows(Targets.NOISE, (i, part) -> rows.get(i).noise(part, model.course()))
                .rows(Targets.CLEAN, (i, part) -> rows.get(i).clean().values(part))
                .indexPerRow(Targets.CLASSES, (i, part) -> rows.get(i).clean().classes(part))
                .insertion(i -> rows.get(i).times().to())
                .perSlot(MISSING, i -> rows.get(i).missing())
                .perSlot(ARRIVING, i -> rows.get(i).arriving())
                .indexPerState(TOTAL, i -> Arrays.stream(rows.get(i).missing()).sum())
                .perState(HAZARD, i -> hazard(rows.get(i).times().from()))
                .put(ATTACHED, () -> Array.of(new float[] {attached}, 1));
        IntStream.range(0, rows.get(0).times().stops().length)
                .forEach(stop ->
                        feed.time(Targets.stop(stop), i -> rows.get(i).times().stops()[stop]));
        return feed;
    }

    /** States at time 0 have weight 1: they are drawn for their own sake, and the hazard there is often 0 or infinite. */
    private double hazard(double time) {
        return time == 0 ? 1 : Math.min(GREATEST_HAZARD, model.schedule().hazard(time));
    }

    private static double grown(Assembly assembly, Row row) {
        return assembly.grown(row.times().start(), row.times().end());
    }
}
