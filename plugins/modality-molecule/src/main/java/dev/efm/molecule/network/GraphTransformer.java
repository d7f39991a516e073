package dev.efm.molecule.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Evidence;
import dev.efm.sdk.layer.Layers;
import dev.efm.sdk.layer.PairMatrices;
import dev.efm.sdk.layer.Times;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The paper's network: DeFoG's permutation-equivariant graph transformer, with streams for nodes X [B, N, ·], edges E
 * [B, N, N, ·] and the whole graph y [B, ·], and relative random-walk probabilities (RRWP) as inputs.
 *
 * <p>Two things differ from DeFoG, because a growing graph needs them: pooling leaves padding out, and the walks run on
 * each pair's probability of being a bond, since latents can be negative.
 *
 * @param width the node stream's; the other widths keep the paper's proportions to its 256
 * @param scale the prior's standard deviation
 */
record GraphTransformer(int layers, int width, int heads, double scale) implements Network {
    private static final Dim B = Batch.STATES;
    private static final Dim N = Batch.ELEMENTS;
    private static final int WALKS = 12;
    private static final int WAVES = 8;

    private record Streams(Tensor nodes, Tensor edges, Tensor whole) {}

    private record Masks(Tensor nodes, Tensor cells) {}

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Field atoms = batch.field(Part.ELEMENTS);
        Field bonds = batch.field(Part.PAIRS);
        Tensor cells = atoms.mask().matmul(atoms.mask(), false, true).reshape(B, N, N, 1);
        Masks masks = new Masks(atoms.mask(), cells);
        Streams streams = embed(scope.in("input"), batch);
        for (int layer = 0; layer < layers; layer++) {
            streams = layer(scope.in("layer" + layer), streams, masks);
        }
        Tensor atomLogits = readOut(scope.in("atoms"), streams.nodes(), width, atoms);
        Tensor directed = readOut(scope.in("bonds"), streams.edges(), width / 2, bonds);
        Tensor bondLogits = PairMatrices.lower(directed.plus(directed.transpose(0, 2, 1, 3)))
                .times(0.5);
        Tensor summary = Tensor.concat(
                -1,
                streams.whole(),
                Layers.sumRows(streams.nodes(), atoms.mask()).times(0.1));
        return new Outputs(
                Map.of(Part.ELEMENTS, atomLogits.plus(atoms.values()), Part.PAIRS, bondLogits.plus(bonds.values())),
                Layers.linear(scope.in("summary"), summary, width).relu(),
                streams.nodes());
    }

    private static Tensor readOut(Scope scope, Tensor x, int hidden, Field field) {
        return Layers.outer(
                scope.in("out"),
                Layers.linear(scope.in("in"), x, hidden).relu(),
                field.values().width(),
                1);
    }

    private Streams embed(Scope scope, Batch batch) {
        Field atoms = batch.field(Part.ELEMENTS);
        Field bonds = batch.field(Part.PAIRS);
        Tensor walks = walks(bonds);
        Tensor returns =
                walks.times(PairMatrices.identity().reshape(N, N, 1)).sum(2).reshape(B, N, WALKS);
        Tensor nodes = Tensor.concat(-1, atoms.values(), Times.features(atoms.from(), WAVES), returns);
        Tensor edges = Tensor.concat(-1, PairMatrices.square(Tensor.concat(-1, bonds.values(), bonds.from())), walks);
        Tensor whole = readIn(scope.in("whole"), Times.features(batch.from(), WAVES), width / 2, width / 4)
                .plus(Times.jump(scope.in("jump"), batch.to().minus(batch.from()), WAVES, width / 4));
        return new Streams(
                readIn(scope.in("nodes"), nodes, width, width),
                readIn(scope.in("edges"), edges, width / 2, width / 4),
                whole);
    }

    private static Tensor readIn(Scope scope, Tensor x, int hidden, int out) {
        return Layers.linear(
                        scope.in("out"),
                        Layers.outer(scope.in("in"), x, hidden, 1).relu(),
                        out)
                .relu();
    }

    /** I, M, M², ... for the random walk M on the bond probabilities; [B, N, N, WALKS]. */
    private Tensor walks(Field bonds) {
        Tensor bonded =
                Evidence.logLikelihood(bonds, scale).softmax().slice(-1, 0, 1).complement();
        Tensor adjacency = PairMatrices.square(bonded.times(bonds.mask())).reshape(B, N, N);
        Tensor step = adjacency.over(adjacency.sum(-1).plus(0.01));
        Tensor[] powers = new Tensor[WALKS];
        Tensor power = PairMatrices.identity().broadcastTo(step.shape());
        for (int k = 0; k < WALKS; k++) {
            powers[k] = power.reshape(B, N, N, 1);
            power = k == 0 ? step : power.matmul(step);
        }
        return Tensor.concat(-1, powers);
    }

    private Streams layer(Scope scope, Streams in, Masks masks) {
        Tensor query = Layers.linear(scope.in("query"), in.nodes(), width).reshape(B, N, 1, width);
        Tensor key = Layers.linear(scope.in("key"), in.nodes(), width).reshape(B, 1, N, width);
        Tensor value = Layers.linear(scope.in("value"), in.nodes(), width).reshape(B, 1, N, width);
        Tensor scores = film(
                scope.in("by-edge"),
                query.times(1 / Math.sqrt((double) width / heads)).times(key),
                in.edges());

        // DeFoG takes the softmax over neighbours in each channel separately.
        Tensor hidden = scores.plus(Layers.maskLogits(masks.nodes()).reshape(B, 1, N, 1));
        Tensor weights = hidden.minus(hidden.maxOver(2).stopGradient()).exp();
        Tensor mixed = weights.times(value).sum(2).over(weights.sum(2)).reshape(B, N, width);

        int narrow = width / 4;
        Tensor nodes = film(scope.in("nodes-by-whole"), mixed, Layers.overRows(in.whole()));
        Tensor edges = film(scope.in("edges-by-whole"), scores, in.whole().reshape(B, 1, 1, narrow));
        Tensor pooledEdges =
                pool(in.edges().reshape(B, N.times(N), narrow), masks.cells().reshape(B, N.times(N), 1));
        Tensor whole = Layers.linear(scope.in("from-whole"), in.whole(), narrow)
                .plus(Layers.linear(scope.in("from-nodes"), pool(in.nodes(), masks.nodes()), narrow))
                .plus(Layers.linear(scope.in("from-edges"), pooledEdges, narrow));
        return new Streams(
                settle(scope.in("nodes"), in.nodes(), Layers.linear(scope.in("nodes-out"), nodes, width), width),
                settle(scope.in("edges"), in.edges(), Layers.linear(scope.in("edges-out"), edges, narrow), width / 2),
                settle(
                        scope.in("whole"),
                        in.whole(),
                        Layers.mlp(scope.in("whole-out"), whole, narrow, narrow),
                        width / 2));
    }

    private static Tensor film(Scope scope, Tensor x, Tensor by) {
        Parameter matrix = Parameter.matrix(by.width(), x.width(), 0.5);
        return x.times(Layers.affine(scope.in("gain"), by, matrix).plus(1))
                .plus(Layers.affine(scope.in("shift"), by, matrix));
    }

    /** The residual update and the feed-forward layer, each followed by normalisation. */
    private static Tensor settle(Scope scope, Tensor x, Tensor update, int hidden) {
        Tensor attended = Layers.norm(scope.in("norm1"), x.plus(scope.dropout(update)));
        Tensor fed = Layers.mlp(scope.in("feed"), attended, hidden, x.width());
        return Layers.norm(scope.in("norm2"), attended.plus(scope.dropout(fed)));
    }

    /** The mean, least, greatest and deviation of the present rows of x [B, R, C]; zeros when there are none. */
    private static Tensor pool(Tensor x, Tensor mask) {
        Tensor mean = Layers.meanRows(x, mask);
        Tensor deviation = Layers.meanRows(x.minus(Layers.overRows(mean)).square(), mask)
                .plus(1e-4)
                .sqrt();
        UnaryOperator<Tensor> greatest = rows -> rows.plus(Layers.maskLogits(mask))
                .maxOver(1)
                .times(mask.maxOver(1))
                .reshape(mean.shape());
        return Tensor.concat(-1, mean, greatest.apply(x.times(-1)).times(-1), greatest.apply(x), deviation);
    }
}
