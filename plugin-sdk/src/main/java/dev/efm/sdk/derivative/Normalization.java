package dev.efm.sdk.derivative;

import dev.efm.api.Internal;
import dev.efm.api.tensor.Tensor;

/** Internal: {@link Tensor#normalize()} and its derivative in simpler operators, so that the two share their terms. */
@Internal
public final class Normalization {
    private Normalization() {}

    /** Returns (x − mean) / sqrt(variance + ε) over the last axis. */
    public static Tensor expanded(Tensor x) {
        return x.minus(mean(x)).times(inverseDeviation(x));
    }

    /** Returns 1 / sqrt(variance + ε) over the last axis, which stays with extent 1. */
    private static Tensor inverseDeviation(Tensor x) {
        Tensor variance = mean(x.minus(mean(x)).square());
        return Tensor.scalar(1).over(variance.plus(Tensor.NORM_EPSILON).sqrt());
    }

    /** Returns J d = (d − mean(d) − y · mean(d y)) / sqrt(variance + ε), where y is the normalised x. */
    static Tensor jacobianTimes(Tensor x, Tensor y, Tensor d) {
        return d.minus(mean(d)).minus(y.times(mean(d.times(y)))).times(inverseDeviation(x));
    }

    private static Tensor mean(Tensor x) {
        return x.sum(-1).times(1.0 / x.width());
    }
}
