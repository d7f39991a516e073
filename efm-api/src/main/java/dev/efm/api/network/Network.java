package dev.efm.api.network;

import dev.efm.api.tensor.Scope;

/** A network, as a function from symbolic inputs to symbolic outputs. Objectives apply it several times in one graph. */
@FunctionalInterface
public interface Network {
    /** Describes one pass, taking every parameter from the scope. */
    Outputs apply(Scope scope, Batch batch);
}
