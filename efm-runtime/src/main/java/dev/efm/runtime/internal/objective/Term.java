package dev.efm.runtime.internal.objective;

/** The graphs that training runs. */
public enum Term {
    /** The consistency loss, on a state that is expanded for a jump. */
    CONSISTENCY,
    /** The diagonal loss and the insertion loss, where both are taken on the same state and share one pass. */
    JOINT,
    /** The diagonal loss. */
    DIAGONAL,
    /** The insertion loss, on a state that is not yet expanded. */
    INSERTION
}
