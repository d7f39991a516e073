package dev.efm.text.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;
import java.util.Map;

/**
 * The paper's backbone, the discrete diffusion transformer of Sahoo et al. (2025): blocks of rotary attention and an
 * MLP, modulated and gated by each position's condition cᵢ = source(tᵢ) + target(t).
 *
 * @param limit the most tokens
 */
record Ddit(int layers, int width, int heads, int limit) implements Network {
    private static final int CONDITION = 128;
    private static final int WAVES = 128;
    private static final double LONGEST_WAVE = 10_000;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Field tokens = batch.field(Part.ELEMENTS);
        int vocabulary = tokens.values().width();
        Positions positions = new Positions(limit, width, heads);
        Tensor target = embedTime(scope.in("target"), batch.to(), 0);
        Tensor condition = embedTime(scope.in("source"), tokens.from(), 1)
                .plus(Layers.overRows(target))
                .silu();

        Tensor h = Layers.project(
                scope.in("embedding"),
                tokens.values(),
                Parameter.normal(Shape.of(vocabulary, width), 1 / Math.sqrt(3.0 * width)));
        for (int layer = 0; layer < layers; layer++) {
            h = block(scope.in("block" + layer), h, condition, positions, tokens.mask());
        }
        Tensor logits = Layers.outer(scope.in("logits"), adapt(scope.in("output"), h, condition), vocabulary, 0);

        // A gap is read from the token before it. The first has none, so it has a learned vector and the token after.
        Scope gaps = scope.in("gaps");
        Tensor opening =
                gaps.parameter("start", Parameter.normal(Shape.of(width), 1)).plus(positions.first(h, tokens.mask()));
        Tensor global =
                embedTime(scope.in("source"), batch.from(), 1).plus(target).silu();
        return new Outputs(
                Map.of(Part.ELEMENTS, logits), gapFeatures(gaps, opening, global), gapFeatures(gaps, h, condition));
    }

    private Tensor block(Scope scope, Tensor input, Tensor condition, Positions positions, Tensor mask) {
        Scope attention = scope.in("attention");
        Tensor mixed = Sublayers.attend(attention, adapt(attention, input, condition), heads, positions, mask);
        mixed = Layers.project(attention.in("out"), mixed, Parameter.matrix(width, width, 1));
        Tensor h = input.plus(gated(attention, mixed, condition));

        Scope mlp = scope.in("mlp");
        Tensor hidden = gelu(Layers.linear(mlp.in("in"), adapt(mlp, h, condition), 4 * width));
        return h.plus(gated(mlp, Layers.linear(mlp.in("out"), hidden, width), condition));
    }

    private Tensor gapFeatures(Scope scope, Tensor h, Tensor condition) {
        return gelu(Layers.linear(scope.in("hidden"), adapt(scope, h, condition), width));
    }

    private Tensor adapt(Scope scope, Tensor h, Tensor condition) {
        Tensor gain = scope.parameter("gain", Parameter.filled(Shape.of(width), 1));
        return Sublayers.modulate(scope, h.normalize().times(gain), condition);
    }

    private Tensor gated(Scope scope, Tensor update, Tensor condition) {
        return scope.dropout(update).times(Sublayers.fromCondition(scope.in("gate"), condition, width));
    }

    /** Sinusoids through an MLP, whose last layer starts with this gain. */
    private static Tensor embedTime(Scope scope, Tensor time, double gain) {
        float[] frequencies = new float[WAVES];
        for (int k = 0; k < WAVES; k++) {
            frequencies[k] = (float) Math.pow(LONGEST_WAVE, -(double) k / WAVES);
        }
        Tensor angles = time.matmul(Tensor.constant(Array.of(frequencies, 1, WAVES)));
        Tensor hidden = Layers.outer(scope.in("in"), Tensor.concat(-1, angles.cos(), angles.sin()), CONDITION, 1);
        return Layers.outer(scope.in("out"), hidden.silu(), CONDITION, gain);
    }

    /** The tanh form, as x σ(2 sqrt(2/π) (x + 0.044715 x³)). */
    private static Tensor gelu(Tensor x) {
        double slope = 2 * Math.sqrt(2 / Math.PI);
        return x.times(x.times(x.square().times(0.044715 * slope).plus(slope)).sigmoid());
    }
}
