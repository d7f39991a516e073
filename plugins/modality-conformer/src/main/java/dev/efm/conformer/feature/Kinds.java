package dev.efm.conformer.feature;

import dev.efm.conformer.structure.Topology;

/** Internal: numbers the ways in which two atoms can be related. */
public final class Kinds {
    /** Atoms of different fragments, and padding. */
    public static final int APART = 0;

    private static final int RINGS = 6;
    private static final int BOND = 1;
    private static final int ANGLE = BOND + 4 * RINGS;

    /** The ends of a torsion about a single bond, by its ring and then by how many of its atoms are unsaturated. */
    private static final int TORSION = ANGLE + RINGS;

    /** The ends of a torsion about a multiple bond that may be cis or trans. */
    public static final int EITHER = TORSION + 3 * RINGS;

    /** The ends of a torsion that its ring makes cis; the next kind is trans. */
    static final int RING_CIS = EITHER + 1;

    /** The ends of a torsion that is asked to be cis; the next kind is trans. */
    static final int CIS = RING_CIS + 2;

    private static final int FAR = CIS + 2;
    private static final int FARTHEST = 9;

    /** The number of kinds. */
    public static final int COUNT = FAR + FARTHEST - 3;

    private Kinds() {}

    static int bond(int strength, int ring) {
        return BOND + RINGS * Math.min(3, strength - Topology.SINGLE) + ringClass(ring);
    }

    static int angle(int ring) {
        return ANGLE + ringClass(ring);
    }

    static int torsion(int ring, int unsaturatedAtoms) {
        return TORSION + 3 * ringClass(ring) + unsaturatedAtoms;
    }

    static int far(int bonds) {
        return FAR + Math.min(bonds, FARTHEST) - 4;
    }

    /** Returns 0 for no ring, and 1 to 5 for one of 3, 4, 5, 6 or more atoms. */
    static int ringClass(int ring) {
        return ring == 0 ? 0 : Math.min(ring - 2, RINGS - 1);
    }

    /** Returns the number of bonds between the atoms, up to 9, and 0 if they are {@link #APART}. */
    public static int bonds(int kind) {
        if (kind >= FAR) {
            return kind - FAR + 4;
        }
        return kind >= TORSION ? 3 : kind >= ANGLE ? 2 : kind >= BOND ? 1 : 0;
    }

    /** Returns 0 to 3 for a single, aromatic, double or triple bond. */
    public static int bondType(int kind) {
        return (kind - BOND) / RINGS;
    }

    /** Returns whether the atoms are known to be cis, or known to be trans. */
    public static boolean isPlanar(int kind) {
        return kind >= RING_CIS && kind < FAR;
    }
}
