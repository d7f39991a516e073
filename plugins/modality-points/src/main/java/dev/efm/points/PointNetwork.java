package dev.efm.points;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Attention;
import dev.efm.sdk.layer.Layers;
import dev.efm.sdk.layer.Times;
import java.util.Map;

/**
 * A small transformer over points, each told its own clock. It is smooth, since the Lagrangian and Eulerian objectives
 * and the log-density differentiate it.
 *
 * @param positions the size limit for a series, whose points have position embeddings; 0 for a set, which is equivariant
 */
record PointNetwork(int layers, int width, int heads, int positions) implements Network {
    private static final int WAVES = 3;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Field points = batch.field(Part.ELEMENTS);
        Tensor count = points.mask().sum(1).reshape(Batch.STATES, 1);
        Tensor whole = Tensor.concat(
                -1,
                Times.features(batch.from(), WAVES),
                Times.features(batch.grown(), WAVES),
                count.plus(1).log(),
                count.times(0.1));
        Tensor context = Layers.outer(scope.in("whole"), whole, width, 1);
        Tensor own = Tensor.concat(
                -1,
                points.values(),
                points.values().times(points.from()),
                Times.features(points.from(), WAVES),
                Tensor.scalar(1).greater(points.from()));
        Tensor x = Layers.outer(scope.in("points"), own, width, 1)
                .plus(Times.jump(scope.in("jump"), points.to().minus(points.from()), WAVES, width))
                .plus(Layers.overRows(context));
        if (positions > 0) {
            x = x.plus(Layers.embedding(
                    scope.in("position"), Layout.POSITION.indices(), Math.max(2, positions), width, 0.5));
        }
        Tensor padding = Attention.hidePadding(points.mask());
        for (int layer = 0; layer < layers; layer++) {
            Scope block = scope.in("layer" + layer);
            Tensor mixed = Attention.mix(block.in("attention"), x.normalize(), heads, padding);
            x = x.plus(Layers.affine(block.in("mixed"), mixed, Parameter.matrix(width, width, 0.3)));
            Tensor inner = block.dropout(
                    Layers.linear(block.in("in"), x.normalize(), 2 * width).silu());
            x = x.plus(Layers.affine(block.in("out"), inner, Parameter.matrix(2 * width, width, 0.3)));
        }
        // The output is not normalised, so that it can grow with the input as a velocity must.
        Tensor velocity = Layers.outer(scope.in("velocity"), x, points.values().width(), 0);
        Tensor features = x.normalize();
        Tensor summary = Layers.mlp(
                scope.in("summary"),
                Tensor.concat(-1, Layers.meanRows(features, points.mask()), context),
                width,
                width);
        return new Outputs(Map.of(Part.ELEMENTS, velocity), summary.silu(), features);
    }
}
