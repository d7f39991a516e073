package dev.efm.sdk.layer;

import dev.efm.api.UserException;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** Multi-head self-attention. */
public final class Attention {
    private Attention() {}

    /**
     * Returns softmax(Q Kᵀ / sqrt(d) + bias) V, before any output projection.
     *
     * @param x [B, N, C], with C a multiple of the number of heads
     * @param bias added to the scores; it broadcasts to [B, heads, N, N]
     */
    public static Tensor mix(Scope scope, Tensor x, int heads, Tensor bias) {
        return mix(scope, x, heads, bias, UnaryOperator.identity());
    }

    /** Returns {@link #mix} with Q and K [B, N, C] first turned by their positions, as rotary attention does. */
    public static Tensor mix(Scope scope, Tensor x, int heads, Tensor bias, UnaryOperator<Tensor> rotate) {
        int depth = x.width() / heads;
        BiFunction<String, UnaryOperator<Tensor>, Tensor> split =
                (name, turn) -> turn.apply(Layers.project(scope.in(name), x, Parameter.matrix(x.width(), x.width(), 1)))
                        .reshape(x.dim(0), x.dim(1), heads, depth)
                        .transpose(0, 2, 1, 3);
        Tensor scores = split.apply("query", rotate).matmul(split.apply("key", rotate), false, true);
        return scores.times(1 / Math.sqrt(depth))
                .plus(bias)
                .softmax()
                .matmul(split.apply("value", UnaryOperator.identity()))
                .transpose(0, 2, 1, 3)
                .reshape(x.shape());
    }

    /**
     * Checks the settings {@code network.width} and {@code network.heads}.
     *
     * @throws UserException if the heads do not divide the width
     */
    public static void checkHeads(int width, int heads) {
        if (width % heads != 0) {
            throw new UserException("network.heads (" + heads + ") must divide network.width (" + width + ")");
        }
    }

    /** Returns the bias [B, 1, 1, N] that hides padding, from a mask [B, N, 1]. */
    public static Tensor hidePadding(Tensor mask) {
        return Layers.maskLogits(mask).reshape(mask.dim(0), 1, 1, mask.dim(1));
    }
}
