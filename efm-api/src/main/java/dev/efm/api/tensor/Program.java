package dev.efm.api.tensor;

import java.util.Map;
import java.util.Set;

/** A compiled {@link Graph}. It is thread-safe, and each run computes on the calling thread. */
public interface Program extends AutoCloseable {
    /** The prefix of the outputs that hold gradients: the gradient of the input w is {@code gradient/w}. */
    String GRADIENT = "gradient/";

    /** Returns the names of the inputs that a run needs. */
    Set<String> inputs();

    /**
     * Computes every output. Equal inputs give equal bits.
     *
     * @param inputs a value for each of {@link #inputs()}; others are ignored, and none is changed
     * @return fresh arrays, by output name
     */
    Map<String, Array> run(Map<String, Array> inputs);

    /** Frees native memory. No run may be under way. */
    @Override
    void close();
}
