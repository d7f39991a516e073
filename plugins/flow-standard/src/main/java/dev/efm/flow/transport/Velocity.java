package dev.efm.flow.transport;

import dev.efm.api.network.Field;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.state.Channel;
import dev.efm.api.tensor.Tensor;

/** The continuous map X(x) = x + (b − a) v, with a squared-error loss. */
public final class Velocity implements TransportMap {
    @Override
    public String name() {
        return "velocity";
    }

    @Override
    public String description() {
        return "Moves real vectors by a predicted mean velocity.";
    }

    @Override
    public boolean suits(Channel channel) {
        return !channel.categorical();
    }

    @Override
    public Tensor predict(Tensor output) {
        return output;
    }

    @Override
    public Tensor velocity(Field field, Tensor prediction) {
        return prediction;
    }

    @Override
    public Tensor diagonalTarget(Tensor noise, Tensor clean) {
        return clean.minus(noise);
    }

    /** PSD: the two velocities, weighted by the ground that each covers. */
    @Override
    public Tensor compose(Field first, Tensor firstPrediction, Field second, Tensor secondPrediction) {
        Tensor weight = span(first).over(span(first).plus(span(second)).atLeast(Field.EPSILON));
        return secondPrediction.plus(weight.times(firstPrediction.minus(secondPrediction)));
    }

    @Override
    public Tensor loss(Tensor output, Tensor target) {
        return output.minus(target).square().sum(-1);
    }

    /** LSD: the residual is ∂ₜX − b′ sg(arrival) = b′ (v − arrival) + (b − a) ∂ₜv. */
    @Override
    public Tensor lagrangianTarget(Field field, Tensor prediction, Tensor rate, Tensor derivative, Tensor arrival) {
        return lessResidual(prediction, rate, arrival, span(field).times(derivative));
    }

    /** ESD: the residual is −(∂ₛX + sg(∇X ẋ)) = a′ (v − departure) − (b − a) dv/ds. */
    @Override
    public Tensor eulerianTarget(Field field, Tensor prediction, Tensor rate, Tensor derivative, Tensor departure) {
        return lessResidual(
                prediction, rate, departure, span(field).times(derivative).times(-1));
    }

    /** The residual is divided by a rate above 1, so that an element inserted late does not swamp the rest. */
    private static Tensor lessResidual(Tensor prediction, Tensor rate, Tensor diagonal, Tensor change) {
        Tensor residual = rate.times(prediction.minus(diagonal)).plus(change);
        return prediction.minus(residual.over(rate.atLeast(1)));
    }

    private static Tensor span(Field field) {
        return field.to().minus(field.from());
    }
}
