package dev.efm.sdk.layer;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Layout;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Tensor;

/** Moves between pair rows [B, P, C], which hold each unordered pair once, and matrices [B, N, N, C]. */
public final class PairMatrices {
    private static final Dim N = Batch.ELEMENTS;

    private PairMatrices() {}

    /** Returns the identity matrix, [N, N]. */
    public static Tensor identity() {
        return Layout.POSITION.indices().oneHot(N);
    }

    /** Returns the symmetric matrices of pair rows, with zeros on the diagonal. */
    public static Tensor square(Tensor pairs) {
        return pairs.gather(1, Layout.CELL_PAIR.indices())
                .times(identity().complement().reshape(N, N, 1));
    }

    /** Returns each pair's entry [later, earlier] of matrices. */
    public static Tensor lower(Tensor matrices) {
        return matrices.reshape(matrices.dim(0), N.times(N), matrices.width()).gather(1, Layout.PAIR_CELL.indices());
    }

    /** Returns the row of each pair's earlier element, from element rows [B, N, C]. */
    public static Tensor first(Tensor elements) {
        return elements.gather(1, Layout.PAIR_FIRST.indices());
    }

    /** Returns the row of each pair's later element, from element rows [B, N, C]. */
    public static Tensor second(Tensor elements) {
        return elements.gather(1, Layout.PAIR_SECOND.indices());
    }
}
