package dev.efm.api.network;

import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import java.util.Optional;

/** A network, as a function from symbolic inputs to symbolic outputs. Objectives apply it several times in one graph. */
@FunctionalInterface
public interface Network {
    /** Describes one pass, taking every parameter from the scope. */
    Outputs apply(Scope scope, Batch batch);

    /** Returns a cost [B, 1] that training adds to each jump's consistency loss, for outputs that break a rule of the data. */
    default Optional<Tensor> penalty(Batch jump, Outputs outputs) {
        return Optional.empty();
    }
}
