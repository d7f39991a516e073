package dev.efm.flow.insertion;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Outputs;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;

/** One number for each slot, read from its features. */
final class SlotScores {
    private SlotScores() {}

    /** Returns [B, N + 1]. Slot 0 has a layer of its own, since it reads the whole state's features. */
    static Tensor of(Scope scope, Outputs features) {
        Tensor whole = Layers.outer(scope.in("summary"), features.summary(), 1, 0);
        Tensor each = Layers.outer(scope.in("element"), features.elements(), 1, 0);
        return new Outputs(features.rows(), whole, each).slots().reshape(Batch.STATES, Batch.SLOTS);
    }
}
