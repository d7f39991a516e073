package dev.efm.conformer.network;

import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Tensor;
import dev.efm.conformer.feature.Features;
import dev.efm.sdk.layer.PairMatrices;
import java.util.stream.IntStream;

/**
 * The tetrahedron of each atom that has three or four neighbours, in which the atom itself stands in for a corner that
 * is absent. Its signed volume is the only thing that a network sees of the difference between mirror images.
 */
final class Corners {
    private static final Dim B = Atoms.B;
    private static final Dim N = Atoms.N;

    /** [B, 3 N, N]: takes positions to the edges a − d, b − d and c − d of every atom. */
    private final Tensor edges;

    /**
     * The tetrahedra of one structure.
     *
     * @param heights each volume over the length of its gradient, in Å: about ±1 at an sp³ carbon, [B, 1, N]
     * @param cofactors the gradient by the edges, [B, 9, N]
     * @param norms the length of the gradient by the corners, [B, 1, N]
     */
    record Volumes(Tensor heights, Tensor cofactors, Tensor norms) {}

    Corners(Atoms atoms) {
        int base = Features.CORNERS;
        Tensor links = atoms.batch.indexCondition(Features.LINK, Part.PAIRS);
        int count = 4 * base * base;
        Tensor corners = Atoms.matrices(Atoms.lookUp(links, count, link -> link % base))
                .times(atoms.earlier)
                .plus(Atoms.matrices(Atoms.lookUp(links, count, link -> Math.floorDiv(link, base) % base))
                        .times(atoms.earlier.complement()));
        Tensor last = arm(corners, 4);
        this.edges = Tensor.concat(
                        1,
                        arm(corners, 1).minus(last),
                        arm(corners, 2).minus(last),
                        arm(corners, 3).minus(last))
                .reshape(B, Dim.of(3).times(N), N);
    }

    /** [B, 1, N, N]: takes positions to the vector from each atom to one of its corners. */
    private static Tensor arm(Tensor corners, int number) {
        Tensor chosen = corners.plus(-number).square().complement().relu();
        return chosen.minus(PairMatrices.identity().times(chosen.sum(-1))).reshape(B, 1, N, N);
    }

    Volumes volumes(Tensor points) {
        // Row 3 i + k is coordinate i of edge k.
        Tensor matrix = points.matmul(edges, false, true).reshape(B, 9, N);
        Tensor cofactors = shifted(matrix, 1, 1)
                .times(shifted(matrix, 2, 2))
                .minus(shifted(matrix, 1, 2).times(shifted(matrix, 2, 1)));
        Tensor ofLast = cofactors.reshape(B, 3, 3, N).sum(2).reshape(B, 3, N);
        Tensor norms =
                cofactors.square().sum(1).plus(ofLast.square().sum(1)).plus(1).sqrt();
        return new Volumes(matrix.times(cofactors).sum(1).over(norms.times(3)), cofactors, norms);
    }

    /** Returns the forces [B, 3, N] that raise each height by about an amount [B, 1, N]. */
    Tensor forces(Volumes volumes, Tensor amounts) {
        return volumes.cofactors()
                .times(amounts.over(volumes.norms()))
                .reshape(B, 3, Dim.of(3).times(N))
                .matmul(edges);
    }

    private static Tensor shifted(Tensor matrix, int rows, int columns) {
        int[] picks = IntStream.range(0, 9)
                .map(cell -> (cell / 3 + rows) % 3 * 3 + (cell + columns) % 3)
                .toArray();
        return matrix.gather(1, Tensor.constant(Array.ofIndices(picks, 9)));
    }
}
