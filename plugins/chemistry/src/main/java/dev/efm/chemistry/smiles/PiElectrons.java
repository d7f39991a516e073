package dev.efm.chemistry.smiles;

import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Valences;

/** What an atom gives to an aromatic ring, in RDKit's model. */
final class PiElectrons {
    /** Stands for an atom that no aromatic ring can hold. */
    static final int NONE = -1;

    private PiElectrons() {}

    /** Returns 0, 1 or 2 electrons, or {@link #NONE}. */
    static int of(MolecularGraph graph, int index) {
        Atom atom = graph.atom(index);
        int outer = outerElectrons(atom.element());
        int bonds = graph.degree(index) + atom.hydrogens();
        int valence = graph.bondSum(index) + atom.hydrogens();
        int unpaired = Valences.usual(atom.element() - atom.charge()) - valence;
        boolean canBeRingAtom = (atom.element() <= 16 || atom.element() == 34 || atom.element() == 52)
                && !atom.isMetal()
                && Valences.usual(atom.element()) > 1
                && graph.degree(index) >= 2
                && bonds <= 3;
        if (!canBeRingAtom || unpaired < 0 || (unpaired > 0 && (atom.element() != 6 || atom.charge() != 0))) {
            return NONE;
        }
        int partner = -1;
        for (int other : graph.neighbours(index)) {
            if (graph.order(index, other) > 1) {
                if (partner >= 0) {
                    return NONE;
                }
                partner = other;
            }
        }
        int usual = Valences.usual(atom.element());
        int spare = usual - bonds + Math.max(0, outer - usual - atom.charge()) - unpaired;
        if (spare > 1 && valence - bonds > 1) {
            spare = 1;
        }
        boolean isExocyclic = partner >= 0 && graph.ringThrough(index, partner).length == 0;
        boolean isDrained = isExocyclic && attractsMore(graph.atom(partner).element(), atom.element());
        if (spare > 1) {
            return 2 - (isDrained ? spare - 1 : spare) % 2;
        }
        if (spare < 0 || partner < 0) {
            return spare == 1 && atom.charge() == 1 ? 0 : NONE;
        }
        return isDrained || (isExocyclic && spare == 0) ? 0 : 1;
    }

    /** Orders elements by electronegativity as the periodic table suggests: further right, then further up. */
    private static boolean attractsMore(int element, int than) {
        int difference = outerElectrons(element) - outerElectrons(than);
        return difference > 0 || (difference == 0 && element < than);
    }

    /** Returns the s and p electrons in the outer shell, taking 2 for the transition metals. */
    private static int outerElectrons(int element) {
        int shellStart = 0;
        for (int nobleGas : new int[] {2, 10, 18, 36, 54, 86, 118}) {
            if (element <= nobleGas) {
                return element - shellStart == 1 ? 1 : Math.max(2, 8 - (nobleGas - element));
            }
            shellStart = nobleGas;
        }
        return 0;
    }
}
