package dev.efm.api.tensor;

/** Where a network gets its parameters and its dropout. Names nest like paths, and identify weights in model files. */
public interface Scope {
    /** Returns the scope whose names start with this one's and {@code name}. */
    Scope in(String name);

    /** Returns the parameter of this name. Asking again gives the same weights, and needs the same declaration. */
    Tensor parameter(String name, Parameter declaration);

    /** Returns x with entries dropped at the run's dropout rate in a pass that is trained, and x itself otherwise. */
    Tensor dropout(Tensor x);
}
