package dev.efm.molecule.network;

import dev.efm.api.state.Part;
import dev.efm.api.tensor.Tensor;
import java.util.Map;

/**
 * A guess at the clean molecule, as probabilities.
 *
 * @param atomLogits [B, N, K]
 * @param bondScores [B, 4, P]: the log-odds of a single, double and triple bond against none, and a parent score
 * @param atoms the softmax of the logits
 * @param none each pair's chance of no bond, [B, 1, P]
 * @param orders its chance of each bond order, [B, 3, P]
 */
record Draft(Tensor atomLogits, Tensor bondScores, Tensor atoms, Tensor none, Tensor orders) {
    private static final double LARGEST_ODDS = 15;
    private static final double LARGEST_SCORE = 10;
    private static final double NO_PARENT = 1e-5;
    private static final double RING_ODDS = Math.exp(2);
    private static final double TINY = 1e-7;

    /** Reads each pair by itself. */
    static Draft independent(Tensor atomLogits, Tensor bondScores) {
        Tensor odds = odds(bondScores);
        Tensor none = Tensor.scalar(1).over(odds.sum(1).plus(1));
        return new Draft(atomLogits, bondScores, atomLogits.softmax(), none, odds.times(none));
    }

    /**
     * Reads the pairs as a tree with ring closures. In a depth-first order each atom is bonded to an earlier one, its
     * parent, so the earlier atoms compete for that bond in a softmax; any pair may also close a ring. An atom can still
     * have no parent, as the second fragment of a salt needs.
     *
     * @param free 1 for a pair that is present and not given, [B, 1, P]
     */
    static Draft tree(Tensor atomLogits, Tensor bondScores, Tensor free, Cells cells) {
        Tensor odds = odds(bondScores);
        Tensor any = odds.sum(1);
        Tensor claim =
                any.times(clamp(bondScores.slice(1, 3, 4), LARGEST_SCORE).exp()).times(free);
        Tensor parent = claim.over(claim.matmul(cells.second).plus(NO_PARENT).matmul(cells.second, false, true));
        Tensor rest = parent.complement().relu().over(any.plus(RING_ODDS));
        return new Draft(
                atomLogits,
                bondScores,
                atomLogits.softmax(),
                rest.times(RING_ODDS),
                odds.times(parent.over(any).plus(rest)));
    }

    private static Tensor odds(Tensor bondScores) {
        return clamp(bondScores.slice(1, 0, 3), LARGEST_ODDS).exp();
    }

    private static Tensor clamp(Tensor x, double bound) {
        return x.atLeast(-bound).atMost(bound);
    }

    /** Returns the logits of each part, as a transport map reads them. */
    Map<Part, Tensor> logits() {
        return Map.of(
                Part.ELEMENTS,
                atomLogits,
                Part.PAIRS,
                Tensor.concat(1, none, orders).plus(TINY).log().transpose(0, 2, 1));
    }
}
