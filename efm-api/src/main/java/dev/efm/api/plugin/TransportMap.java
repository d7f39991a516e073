package dev.efm.api.plugin;

import dev.efm.api.network.Field;
import dev.efm.api.state.Channel;
import dev.efm.api.tensor.Tensor;

/**
 * The paper's transport map X: turns a network's output into the move from s to t, and states the identities that a
 * flow map obeys in those terms.
 *
 * <p>A <em>prediction</em> is the mean velocity v or the mean denoiser ψ, [B, R, width].
 */
public interface TransportMap extends Plugin {
    /** Returns whether the map can move rows of this kind. */
    boolean suits(Channel channel);

    /** Returns the prediction that a network's raw output stands for. */
    Tensor predict(Tensor output);

    /** Returns the mean velocity of each row, per unit of its level. */
    Tensor velocity(Field field, Tensor prediction);

    /** Returns the values at t: X(x) = x + (to − from) v. */
    default Tensor move(Field field, Tensor prediction) {
        return field.values().plus(field.to().minus(field.from()).times(velocity(field, prediction)));
    }

    /** Returns the target whose conditional mean is the prediction on the diagonal s = t. */
    Tensor diagonalTarget(Tensor noise, Tensor clean);

    /** Returns the semigroup target: the prediction of one jump that lands where two in a row do. */
    Tensor compose(Field first, Tensor firstPrediction, Field second, Tensor secondPrediction);

    /** Returns the loss of a raw output against a target prediction, [B, R, 1]. */
    Tensor loss(Tensor output, Tensor target);

    /** Returns the loss against {@link #diagonalTarget}, for a map that can take it more cheaply than any other. */
    default Tensor diagonalLoss(Tensor output, Tensor noise, Tensor clean) {
        return loss(output, diagonalTarget(noise, clean));
    }

    /**
     * Returns the prediction that the Lagrangian identity asks for. Gradients flow through it only where they should.
     *
     * @param rate the derivative of each row's level at t, by t
     * @param derivative the derivative of the prediction by t
     * @param arrival the diagonal prediction at t on the moved state, which carries no gradient
     */
    Tensor lagrangianTarget(Field field, Tensor prediction, Tensor rate, Tensor derivative, Tensor arrival);

    /**
     * Returns the prediction that the Eulerian identity asks for. Gradients flow through it only where they should.
     *
     * @param rate the derivative of each row's level at s, by s
     * @param derivative the derivative of the prediction by s, as the state follows the diagonal flow; only the part
     *     that is explicit in s carries a gradient
     * @param departure the diagonal prediction at s, which carries no gradient
     */
    Tensor eulerianTarget(Field field, Tensor prediction, Tensor rate, Tensor derivative, Tensor departure);
}
