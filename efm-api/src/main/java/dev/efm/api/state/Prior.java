package dev.efm.api.state;

/** The law of the noise that new rows start as: the paper's p(ε | s, t). */
@FunctionalInterface
public interface Prior {
    /** Returns the starting values [rows · width] for this many new rows of a part. */
    float[] draw(Part part, int rows);
}
