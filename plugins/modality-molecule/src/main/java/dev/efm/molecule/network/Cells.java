package dev.efm.molecule.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Layout;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.PairMatrices;

/**
 * The layouts of the compact network, for molecules of up to L atoms. It keeps pair values channel first, [B, C, P],
 * because entrywise work along a last axis of three or four is slow. The tables here depend on the padded size alone.
 */
final class Cells {
    static final Dim B = Batch.STATES;
    static final Dim N = Batch.ELEMENTS;
    static final Dim P = Batch.PAIRS;

    /** [P, N]: 1 at each pair's earlier atom. */
    final Tensor first = Layout.PAIR_FIRST.indices().oneHot(N);

    /** [P, N]: 1 at each pair's later atom. */
    final Tensor second = Layout.PAIR_SECOND.indices().oneHot(N);

    /** [N, N]: 0 on the diagonal and 1 elsewhere. */
    final Tensor offDiagonal = PairMatrices.identity().complement();

    /** [N, N]: 1 where the column's atom is earlier than the row's. */
    final Tensor earlier = second.matmul(first, true, false);

    /** [N, L]: 1 at each atom's position. */
    final Tensor positions;

    private final int limit;
    private final Tensor lower = Layout.PAIR_CELL.indices().oneHot(N.times(N));
    private final Tensor both =
            lower.plus(lower.reshape(P, N, N).transpose(0, 2, 1).reshape(P, N.times(N)));

    Cells(int limit) {
        this.limit = limit;
        this.positions = Layout.POSITION.indices().oneHot(Dim.of(limit));
    }

    int limit() {
        return limit;
    }

    /** [B, C, P] as symmetric matrices [B, C, N, N]. */
    Tensor matrices(Tensor pairs) {
        return pairs.matmul(both).reshape(B, pairs.dim(1), N, N);
    }

    /** Symmetric matrices [B, C, N, N] as [B, C, P]. */
    Tensor pairs(Tensor matrices) {
        return matrices.reshape(B, matrices.dim(1), N.times(N)).matmul(lower, false, true);
    }

    /** The sum of both entries of each pair of matrices [B, C, N, N], as [B, C, P]. */
    Tensor pairSums(Tensor matrices) {
        return matrices.reshape(B, matrices.dim(1), N.times(N)).matmul(both, false, true);
    }

    /** Each atom's rows of matrices [B, C, N, N], side by side and padded to the limit: [B, N, C L]. */
    Tensor rows(Tensor matrices) {
        return matrices.matmul(positions)
                .transpose(0, 2, 1, 3)
                .reshape(B, N, matrices.dim(1).extent() * limit);
    }

    /** The inverse of {@link #rows}. */
    Tensor fromRows(Tensor rows) {
        return rows.reshape(B, N, rows.width() / limit, limit)
                .transpose(0, 2, 1, 3)
                .matmul(positions, false, true);
    }
}
