package dev.efm.flow.transport;

import dev.efm.api.network.Field;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.state.Channel;
import dev.efm.api.tensor.Tensor;

/** The discrete map X(x) = x + δ (ψ − x), with the mean denoiser ψ on the simplex and a cross-entropy loss. */
public final class Denoiser implements TransportMap {
    @Override
    public String name() {
        return "denoiser";
    }

    @Override
    public String description() {
        return "Moves one-hot latents towards a predicted mean denoiser.";
    }

    @Override
    public boolean suits(Channel channel) {
        return channel.categorical();
    }

    @Override
    public Tensor predict(Tensor output) {
        return output.softmax();
    }

    @Override
    public Tensor velocity(Field field, Tensor prediction) {
        return prediction.minus(field.values()).over(field.from().complement().atLeast(Field.EPSILON));
    }

    @Override
    public Tensor move(Field field, Tensor prediction) {
        return field.values().plus(field.step().times(prediction.minus(field.values())));
    }

    @Override
    public Tensor diagonalTarget(Tensor noise, Tensor clean) {
        return clean;
    }

    /** ω ψ₁ + (1 − ω) ψ₂. Two steps δ₁ and δ₂ leave ψ₁ with the weight δ₁ (1 − δ₂), and ψ₂ with δ₂. */
    @Override
    public Tensor compose(Field first, Tensor firstPrediction, Field second, Tensor secondPrediction) {
        Tensor kept = first.step().times(second.step().complement());
        Tensor omega = kept.over(kept.plus(second.step()).atLeast(Field.EPSILON));
        return secondPrediction.plus(omega.times(firstPrediction.minus(secondPrediction)));
    }

    /** Cross-entropy less the target's entropy, so that the loss is 0 at its minimum for a soft target too. */
    @Override
    public Tensor loss(Tensor output, Tensor target) {
        return target.times(target.atLeast(1e-20).log().minus(output.logSoftmax()))
                .sum(-1);
    }

    /** A one-hot target has no entropy to take off. */
    @Override
    public Tensor diagonalLoss(Tensor output, Tensor noise, Tensor clean) {
        return clean.times(output.logSoftmax()).sum(-1).times(-1);
    }

    /** arrival − γ ∂ₜψ, with γ = (1 − b) δ / b′. */
    @Override
    public Tensor lagrangianTarget(Field field, Tensor prediction, Tensor rate, Tensor derivative, Tensor arrival) {
        Tensor gamma = field.to().complement().times(field.step()).over(rate.atLeast(Field.EPSILON));
        return ontoSimplex(arrival.minus(gamma.times(derivative)));
    }

    /**
     * The identity dψ/ds = κ (ψ − departure) has κ = a′ (1 − δ) / (b − a), which is 0 at t = 1, so it cannot be solved
     * for ψ there. The target is ψ less the residual (1 − δ)(ψ − departure) − (b − a)/a′ · dψ/ds, with the same fixed
     * point.
     */
    @Override
    public Tensor eulerianTarget(Field field, Tensor prediction, Tensor rate, Tensor derivative, Tensor departure) {
        Tensor reach = field.to().minus(field.from()).over(rate.atLeast(Field.EPSILON));
        Tensor pull = field.step().complement().times(departure.minus(prediction));
        return ontoSimplex(prediction.plus(pull).plus(reach.times(derivative)));
    }

    /** Both targets sum to 1, but may have negative entries while the identity does not yet hold. */
    private static Tensor ontoSimplex(Tensor target) {
        Tensor positive = target.relu();
        return positive.over(positive.sum(-1).atLeast(Field.EPSILON)).stopGradient();
    }
}
