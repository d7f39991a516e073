package dev.efm.sdk.layer;

import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;

/** Dense layers, normalisation and embeddings. All act on the last axis. */
public final class Layers {
    private Layers() {}

    /** Returns x W + b, with a hidden matrix W that keeps the variance of x. */
    public static Tensor linear(Scope scope, Tensor x, int width) {
        return affine(scope, x, Parameter.matrix(x.width(), width, 1));
    }

    /** Returns x W + b for a first or last layer, which Muon leaves to AdamW. W has deviation gain / sqrt(fan-in). */
    public static Tensor outer(Scope scope, Tensor x, int width, double gain) {
        return affine(scope, x, Parameter.normal(Shape.of(x.width(), width), gain / Math.sqrt(x.width())));
    }

    /** Returns x W + b, with W as declared and b starting at zero. */
    public static Tensor affine(Scope scope, Tensor x, Parameter matrix) {
        Tensor bias =
                scope.parameter("bias", Parameter.filled(Shape.of(matrix.shape().dim(1)), 0));
        return project(scope, x, matrix).plus(bias);
    }

    /** Returns x W. */
    public static Tensor project(Scope scope, Tensor x, Parameter matrix) {
        return x.matmul(scope.parameter("matrix", matrix));
    }

    /** Returns two hidden layers with a ReLU and dropout between them. */
    public static Tensor mlp(Scope scope, Tensor x, int hidden, int width) {
        return linear(
                scope.in("out"), scope.dropout(linear(scope.in("in"), x, hidden).relu()), width);
    }

    /** Returns layer normalisation with a learned gain and bias. */
    public static Tensor norm(Scope scope, Tensor x) {
        Shape shape = Shape.of(x.width());
        return x.normalize()
                .times(scope.parameter("gain", Parameter.filled(shape, 1)))
                .plus(scope.parameter("bias", Parameter.filled(shape, 0)));
    }

    /** Returns a learned vector for each index below {@code count}. */
    public static Tensor embedding(Scope scope, Tensor indices, int count, int width, double deviation) {
        return scope.parameter("table", Parameter.normal(Shape.of(count, width), deviation))
                .gather(0, indices);
    }

    /** Returns log(1 + exp(x)), without overflow. */
    public static Tensor softplus(Tensor x) {
        Tensor top = x.relu().stopGradient();
        return top.plus(x.minus(top).exp().plus(top.times(-1).exp()).log());
    }

    /** Returns 0 where a mask is 1, and a logit that a softmax ignores where it is 0. */
    public static Tensor maskLogits(Tensor mask) {
        return mask.complement().times(-1e9);
    }

    /** Returns one vector for each state, [B, C], as [B, 1, C], which broadcasts over rows. */
    public static Tensor overRows(Tensor x) {
        return x.reshape(x.dim(0), 1, x.width());
    }

    /** Returns the sum of the present rows of x [B, R, C], as [B, C]. */
    public static Tensor sumRows(Tensor x, Tensor mask) {
        return mask.matmul(x, true, false).reshape(x.dim(0), x.width());
    }

    /** Returns the mean of the present rows of x [B, R, C], as [B, C]; 0 when there are none. */
    public static Tensor meanRows(Tensor x, Tensor mask) {
        return sumRows(x, mask.over(mask.sum(1).atLeast(1)));
    }
}
