package dev.efm.molecule.network;

import static dev.efm.molecule.network.Cells.B;
import static dev.efm.molecule.network.Cells.N;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Tensor;

/**
 * What a draft implies about valences and rings, for the next stage to read.
 *
 * @param atoms features of each atom, its rows of the bond matrices included, [B, N, ·]
 * @param pairs features of each pair, [B, ·, P]
 * @param links matrices along which atoms pass messages, [B, ·, N, N]
 */
record Structure(Tensor atoms, Tensor pairs, Tensor links) {
    /** Only the draft's own probabilities. */
    static Structure plain(Draft draft, Tensor pairMask, Cells cells) {
        Tensor bonds = cells.matrices(draft.orders().times(pairMask));
        return new Structure(
                Tensor.concat(-1, draft.atoms(), cells.rows(bonds)),
                Tensor.concat(1, draft.none(), draft.orders()),
                bonds);
    }

    /**
     * Also degrees, free valences, and the walks of length two and three that a new bond would close into a ring.
     *
     * @param valences the usual valence of each class of atom, [K, 1]
     */
    static Structure derived(Draft draft, Tensor pairMask, Tensor valences, Cells cells) {
        Tensor present = draft.orders().times(pairMask);
        Tensor bonds = cells.matrices(present);
        Tensor adjacency = bonds.sum(1);
        Tensor two = adjacency.matmul(adjacency).times(cells.offDiagonal);
        Tensor three = two.matmul(adjacency);

        Tensor ends = cells.first.plus(cells.second);
        Tensor bonded = present.sum(1);
        Tensor degree = bonded.matmul(ends);
        Tensor used = present.times(Tensor.constant(Array.of(new float[] {1, 2, 3}, 3, 1)))
                .sum(1)
                .matmul(ends);
        Tensor free = draft.atoms().matmul(valences).reshape(B, 1, N).minus(used);
        Tensor doubt = bonded.times(bonded.complement());
        Tensor counts = Tensor.concat(
                1,
                degree.plus(-2),
                used.plus(-2),
                free.plus(-1),
                free.times(-2).relu(),
                bonded.matmul(cells.second).plus(-1),
                two.times(adjacency).sum(-1).reshape(B, 1, N),
                two.square().sum(-1).reshape(B, 1, N).times(0.3),
                doubt.matmul(ends));
        return new Structure(
                Tensor.concat(-1, draft.atoms(), cells.rows(Tensor.concat(1, bonds, two)), counts.transpose(0, 2, 1)),
                Tensor.concat(
                        1,
                        draft.none(),
                        draft.orders(),
                        cells.pairs(Tensor.concat(1, two, three.times(0.3))).times(0.5),
                        Tensor.concat(1, free.matmul(cells.first, false, true), free.matmul(cells.second, false, true))
                                .times(0.5),
                        doubt.times(2)),
                Tensor.concat(1, bonds, two.times(0.5), adjacency.times(cells.earlier)));
    }
}
