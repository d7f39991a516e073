package dev.efm.sdk.layer;

import dev.efm.api.network.Field;
import dev.efm.api.tensor.Tensor;

/** What a categorical row's own latent says about its class. */
public final class Evidence {
    private static final double LEAST_NOISE = 0.05;
    private static final double FLOOR = -20;

    private Evidence() {}

    /**
     * Returns the Bayes term: the log-likelihood β xₖ / ((1 − β) σ)² of each class k, less the greatest, [B, R, V]. It
     * is clamped, since it is infinite at level 1.
     *
     * @param scale the prior's standard deviation σ
     */
    public static Tensor logLikelihood(Field field, double scale) {
        Tensor noise = field.from().complement().times(scale).atLeast(LEAST_NOISE);
        Tensor raw = field.values().times(field.from().over(noise.square()));
        return raw.minus(raw.maxOver(-1)).atLeast(FLOOR);
    }
}
