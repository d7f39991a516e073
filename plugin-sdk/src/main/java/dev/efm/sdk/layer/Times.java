package dev.efm.sdk.layer;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;

/** Features of times in [0, 1]. Frequencies stay low, since two of the objectives differentiate by time. */
public final class Times {
    private Times() {}

    /** Returns t, sin(kπt) and 1 − cos(kπt) for k = 1 to {@code waves}, from t [..., 1]. All are 0 at t = 0. */
    public static Tensor features(Tensor time, int waves) {
        float[] frequencies = new float[waves];
        for (int k = 0; k < waves; k++) {
            frequencies[k] = (float) ((k + 1) * Math.PI);
        }
        Tensor angles = time.matmul(Tensor.constant(Array.of(frequencies, 1, waves)));
        return Tensor.concat(-1, time, angles.sin(), angles.cos().complement());
    }

    /**
     * Returns the embedding of a jump's length [..., 1]. It starts at zero, and is zero on the diagonal whatever is
     * learned, so a flow becomes a flow map without a shock: the paper's zero-initialised target-time embedder.
     */
    public static Tensor jump(Scope scope, Tensor length, int waves, int width) {
        Tensor features = features(length, waves);
        return Layers.project(scope, features, Parameter.filled(Shape.of(features.width(), width), 0));
    }
}
