package dev.efm.text.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;
import dev.efm.sdk.layer.Times;
import java.util.Map;

/**
 * A small relative of {@link Ddit}, made to learn much from few operations. It predicts only what the context adds:
 *
 * <pre>logits = log prior + own evidence + context(softmax(log prior + evidence) of every token)</pre>
 *
 * <p>Both V-wide products go through one table of few columns, and each MLP also reads its two neighbours.
 *
 * @param rank the columns of that table
 * @param limit the most tokens
 * @param guidance what the context is multiplied by
 */
record CompactNetwork(int layers, int width, int heads, int rank, int limit, Unigram unigram, double guidance)
        implements Network {
    /** The name of the token table. */
    static final String TABLE = "tokens";

    private static final int CONDITION = 16;
    private static final int WAVES = 6;

    /** The length of a jump, in clarity, at which its gains have half their effect. */
    private static final double SHORT_JUMP = 0.1;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Field tokens = batch.field(Part.ELEMENTS);
        Positions positions = new Positions(limit, width, heads);
        Tensor table = scope.parameter(TABLE, Parameter.normal(Shape.of(unigram.size(), rank), 1));
        Tensor alone = unigram.logits(tokens);
        Tensor belief = alone.softmax();

        Tensor global = globalTime(scope.in("global"), batch);
        Tensor clarity = unigram.clarity(tokens.from());
        Tensor jump = unigram.clarity(tokens.to()).minus(clarity);
        Tensor condition = Layers.outer(scope.in("source"), Times.features(clarity, WAVES), CONDITION, 1)
                .plus(Times.jump(scope.in("jump"), jump, WAVES, CONDITION))
                .plus(Layers.overRows(global))
                .silu();
        // The table learns only as the output layer, which saves one of five V-wide products.
        Tensor meaning = belief.matmul(table.stopGradient());
        Tensor seen = Tensor.concat(-1, meaning.times(2), condition, surroundings(batch, positions, belief));
        Tensor h = Layers.outer(scope.in("input"), seen, width, 1)
                .plus(Layers.embedding(scope.in("place"), Layout.POSITION.indices(), Math.max(2, limit), width, 0.05));
        for (int layer = 0; layer < layers; layer++) {
            h = block(scope.in("block" + layer), h, condition, positions, tokens.mask());
        }
        h = Sublayers.modulate(scope.in("output"), h.normalize(), condition);
        Tensor context = Layers.outer(scope.in("context"), h, rank, 0.1).times(guidance / Math.sqrt(rank));
        Tensor gains = Layers.outer(scope.in("gains"), Tensor.concat(-1, h, condition), 4, 0)
                .times(jump.over(jump.plus(SHORT_JUMP)));
        Tensor logits = batch.isDiagonal()
                ? context.matmul(table, false, true).plus(alone)
                : reweighed(tokens, context, table, gains);
        return new Outputs(
                Map.of(Part.ELEMENTS, logits),
                summary(scope.in("summary"), batch, h, global, positions),
                Layers.linear(scope.in("gaps"), h, width).relu());
    }

    /**
     * Over a jump a latent's own noise decides more and more, so the terms are weighed anew. The four gains are the
     * sharpness of the whole, and extra weights of the context, the latent and each token's rarity.
     */
    private Tensor reweighed(Field tokens, Tensor context, Tensor table, Tensor gains) {
        Tensor sharpness = gains.slice(-1, 0, 1).plus(1);
        Tensor weights = Tensor.concat(
                -1, context.times(sharpness.plus(gains.slice(-1, 1, 2))), sharpness, gains.slice(-1, 3, 4));
        Tensor lead = unigram.leadAhead(tokens).times(sharpness).plus(gains.slice(-1, 2, 3));
        return weights.matmul(Tensor.concat(-1, table, unigram.columns()), false, true)
                .plus(unigram.evidence(tokens, lead));
    }

    /** Embeds s, the share α that is present, and the target time t; [B, CONDITION]. */
    private Tensor globalTime(Scope scope, Batch batch) {
        Tensor now = Tensor.concat(
                -1, Times.features(unigram.clarity(batch.from()), WAVES), Times.features(batch.grown(), 2));
        return Layers.outer(scope.in("source"), now, CONDITION, 0.5)
                .plus(Times.jump(
                        scope.in("target"),
                        unigram.clarity(batch.to()).minus(unigram.clarity(batch.from())),
                        WAVES,
                        CONDITION));
    }

    /** How sure each token is, whether its gaps are open, how near the end it is, and the length; [B, N, 6]. */
    private Tensor surroundings(Batch batch, Positions positions, Tensor belief) {
        Tensor mask = batch.field(Part.ELEMENTS).mask();
        Tensor size = mask.sum(1);
        Tensor after = size.minus(positions.places()).atLeast(1);
        return Tensor.concat(
                -1,
                belief.maxOver(-1).times(3),
                positions.gap(batch.openSlots(), 0),
                positions.gap(batch.openSlots(), 1),
                Tensor.scalar(4).over(after),
                after.log(),
                size.plus(1).log().broadcastTo(mask.shape()));
    }

    private Tensor block(Scope scope, Tensor input, Tensor condition, Positions positions, Tensor mask) {
        Scope mlp = scope.in("mlp");
        Tensor x = Sublayers.modulate(mlp, input.normalize(), condition).times(mask);
        Tensor window = Tensor.concat(-1, positions.shift(x, -1), x, positions.shift(x, 1));
        Tensor h = input.plus(
                output(mlp, Layers.linear(mlp.in("in"), window, 2 * width).relu()));

        Scope attention = scope.in("attention");
        x = Sublayers.modulate(attention, h.normalize(), condition);
        return h.plus(output(attention, Sublayers.attend(attention, x, heads, positions, mask)));
    }

    private Tensor output(Scope scope, Tensor x) {
        return scope.dropout(Layers.project(scope.in("out"), x, Parameter.matrix(x.width(), width, 0.3)));
    }

    /** What the first gap and the total are read from: the first token, all tokens, and those beside open gaps. */
    private Tensor summary(Scope scope, Batch batch, Tensor h, Tensor global, Positions positions) {
        Tensor mask = batch.field(Part.ELEMENTS).mask();
        Tensor size = mask.sum(1).reshape(Batch.STATES, 1);
        Tensor open = batch.openSlots().sum(-1);
        Tensor beforeOpen = positions.gap(batch.openSlots(), 1).times(mask);
        Tensor pooled = Tensor.concat(
                -1,
                positions.first(h, mask),
                Layers.meanRows(h, mask),
                Layers.meanRows(h, beforeOpen),
                global,
                Tensor.scalar(4).over(size.plus(1)),
                size.plus(1).log(),
                open.plus(1).log(),
                size.plus(2).minus(open).log());
        return Layers.outer(scope, pooled, width, 1).relu();
    }
}
