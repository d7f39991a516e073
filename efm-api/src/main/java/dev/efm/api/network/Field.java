package dev.efm.api.network;

import dev.efm.api.tensor.Tensor;

/**
 * The elements, or the pairs, of a batch of states during a jump from s to t. R is the padded number of rows.
 *
 * <p>A row's <em>level</em> is β of its local time: the weight of the data in x = (1 − level) x₀ + level x₁.
 *
 * @param values the latents x, [B, R, width]
 * @param from each row's level at s, [B, R, 1]
 * @param to each row's level at t, [B, R, 1]; the same as {@code from} on the diagonal
 * @param mask 1 for a row that is present and 0 for padding, [B, R, 1]
 */
public record Field(Tensor values, Tensor from, Tensor to, Tensor mask) {
    /** The least value of 1 − level that anything is divided by, since a finished row has none left. */
    public static final double EPSILON = 1e-6;

    /** Returns δ = (to − from) / (1 − from), the share of its remaining way that each row moves; [B, R, 1]. */
    public Tensor step() {
        return to.minus(from).over(from.complement().atLeast(EPSILON));
    }
}
