package dev.efm.text.network;

import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Attention;
import dev.efm.sdk.layer.Layers;

/** The parts of a diffusion transformer's block (Peebles and Xie, 2023). */
final class Sublayers {
    private Sublayers() {}

    /** Returns a vector for each condition, which starts at zero. */
    static Tensor fromCondition(Scope scope, Tensor condition, int width) {
        return Layers.outer(scope, condition, width, 0);
    }

    /** Adaptive layer normalisation: (1 + scale(c)) x + shift(c), for a normalised x and a condition c for each row. */
    static Tensor modulate(Scope scope, Tensor normal, Tensor condition) {
        return normal.plus(normal.times(fromCondition(scope.in("scale"), condition, normal.width())))
                .plus(fromCondition(scope.in("shift"), condition, normal.width()));
    }

    /** Returns rotary self-attention over the tokens that are present, before its output projection. */
    static Tensor attend(Scope scope, Tensor x, int heads, Positions positions, Tensor mask) {
        return Attention.mix(scope, x, heads, Attention.hidePadding(mask), positions::rotate);
    }
}
