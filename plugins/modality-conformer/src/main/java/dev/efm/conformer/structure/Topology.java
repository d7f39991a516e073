package dev.efm.conformer.structure;

import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.smiles.Aromaticity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Internal: what follows from a molecule's bonds, whichever Kekulé form and order of atoms it has. */
public final class Topology {
    /** The {@link #strength} of a single bond. */
    public static final int SINGLE = 2;

    /** The {@link #strength} of an aromatic bond. */
    public static final int AROMATIC = 3;

    /** The {@link #strength} of a double bond. */
    public static final int DOUBLE = 4;

    /** The {@link #strength} of a triple bond. */
    public static final int TRIPLE = 6;

    /** The smallest ring in which a double bond can be trans. */
    public static final int SMALLEST_TRANS_RING = 8;

    private final Molecule molecule;
    private final int[][] neighbours;
    private final int[] parents;
    private final int[] heavy;
    private final int[] places;
    private final MolecularGraph skeleton;
    private final byte[] strengths;
    private final int[] bondRings;

    public Topology(Molecule molecule) {
        int size = molecule.size();
        this.molecule = molecule;
        this.neighbours = molecule.neighbours();
        this.parents = new int[size];
        this.places = new int[size];
        int count = 0;
        for (int atom = 0; atom < size; atom++) {
            boolean isChild = molecule.element(atom) == 1
                    && neighbours[atom].length == 1
                    && molecule.element(neighbours[atom][0]) != 1;
            parents[atom] = isChild ? neighbours[atom][0] : -1;
            places[atom] = isChild ? -1 : count++;
        }
        this.heavy = IntStream.range(0, size).filter(atom -> parents[atom] < 0).toArray();
        List<Molecule.Bond> bonds = molecule.bonds();
        this.skeleton = skeleton(bonds);
        this.strengths = new byte[Pairs.count(size)];
        this.bondRings = new int[Pairs.count(size)];
        Aromaticity aromaticity = new Aromaticity(skeleton, true);
        for (Molecule.Bond bond : bonds) {
            int first = places[bond.first()];
            int second = places[bond.second()];
            int pair = Pairs.index(bond.first(), bond.second());
            boolean inner = first >= 0 && second >= 0 && skeleton.degree(first) > 1 && skeleton.degree(second) > 1;
            strengths[pair] = (byte) (inner && aromaticity.hasBond(first, second) ? AROMATIC : 2 * bond.order());
            bondRings[pair] = inner ? skeleton.ringThrough(first, second).length : 0;
        }
    }

    private MolecularGraph skeleton(List<Molecule.Bond> bonds) {
        Atom[] atoms = new Atom[heavy.length];
        Arrays.setAll(atoms, i -> new Atom(molecule.element(heavy[i]), molecule.charge(heavy[i]), hydrogens(heavy[i])));
        byte[] orders = new byte[Pairs.count(heavy.length)];
        for (Molecule.Bond bond : bonds) {
            if (places[bond.first()] >= 0 && places[bond.second()] >= 0) {
                orders[Pairs.index(places[bond.first()], places[bond.second()])] = (byte) bond.order();
            }
        }
        return new MolecularGraph(atoms, orders);
    }

    public Molecule molecule() {
        return molecule;
    }

    public int size() {
        return parents.length;
    }

    /** Returns the atoms bonded to one, in rising order. The array is shared. */
    public int[] neighbours(int atom) {
        return neighbours[atom];
    }

    public int degree(int atom) {
        return neighbours[atom].length;
    }

    /** Returns the heavy atom of a hydrogen, and −1 for any other atom. The atoms of H₂ count as heavy. */
    public int parent(int atom) {
        return parents[atom];
    }

    /** Returns the atoms that have no parent, in rising order. The array is shared. */
    public int[] heavy() {
        return heavy;
    }

    /** Returns the graph of {@link #heavy}. */
    public MolecularGraph skeleton() {
        return skeleton;
    }

    public int hydrogens(int atom) {
        int count = 0;
        for (int other : neighbours[atom]) {
            count += parents[other] == atom ? 1 : 0;
        }
        return count;
    }

    /** Returns twice the order of the bond between two different atoms: 0 for none, and 3 if it is aromatic. */
    public int strength(int first, int second) {
        return strengths[Pairs.index(first, second)];
    }

    /** Returns 0 for a saturated atom, 1 if it is aromatic, 2 with one double bond, and 3 with more or a triple. */
    public int unsaturation(int atom) {
        int excess = 0;
        for (int other : neighbours[atom]) {
            if (strength(atom, other) == AROMATIC) {
                return 1;
            }
            excess += strength(atom, other) - SINGLE;
        }
        return excess == 0 ? 0 : excess == 2 ? 2 : 3;
    }

    /** Returns the size of the smallest ring through an atom, or 0. */
    public int ring(int atom) {
        int smallest = 0;
        for (int other : neighbours[atom]) {
            int ring = ring(atom, other);
            smallest = ring > 0 && (smallest == 0 || ring < smallest) ? ring : smallest;
        }
        return smallest;
    }

    /** Returns the size of the smallest ring through a bond, or 0. */
    public int ring(int first, int second) {
        return bondRings[Pairs.index(first, second)];
    }

    /** Returns the size of the smallest ring through both bonds of an angle, or 0. */
    public int ring(int first, int centre, int second) {
        if (ring(first, centre) == 0 || ring(centre, second) == 0) {
            return 0;
        }
        int around = distances(first, centre)[second];
        return around < 0 ? 0 : around + 2;
    }

    /** Returns the atoms of a smallest ring through a bond between heavy atoms. */
    public int[] ringAtoms(int first, int second) {
        return Arrays.stream(skeleton.ringThrough(places[first], places[second]))
                .map(place -> heavy[place])
                .toArray();
    }

    /** Returns the number of bonds from one atom to each, or −1, on paths that avoid an atom unless that is −1. */
    public int[] distances(int start, int avoided) {
        int[] distances = new int[size()];
        Arrays.fill(distances, -1);
        int[] queue = new int[size()];
        int count = 0;
        queue[count++] = start;
        distances[start] = 0;
        for (int head = 0; head < count; head++) {
            for (int other : neighbours[queue[head]]) {
                if (distances[other] < 0 && other != avoided) {
                    distances[other] = distances[queue[head]] + 1;
                    queue[count++] = other;
                }
            }
        }
        return distances;
    }

    /** Returns the number of each atom's connected piece, counted from 0. */
    public int[] fragments() {
        int[] fragments = new int[size()];
        List<int[]> pieces = skeleton.fragments();
        for (int piece = 0; piece < pieces.size(); piece++) {
            for (int place : pieces.get(piece)) {
                fragments[heavy[place]] = piece;
            }
        }
        Arrays.setAll(fragments, atom -> fragments[parents[atom] < 0 ? atom : parents[atom]]);
        return fragments;
    }

    /**
     * Returns a hash of each atom's surroundings, which atoms that a symmetry exchanges share. The terminal atoms of a
     * group such as a carboxylate are alike, wherever its charge and its double bond are drawn.
     *
     * @param withHydrogens whether an atom's hydrogens, and so the tautomer, tell it from another
     */
    public long[] colours(boolean withHydrogens) {
        long[] colours = new long[size()];
        for (int atom : heavy) {
            colours[atom] = isDelocalised(atom)
                    ? molecule.element(atom)
                    : molecule.element(atom)
                            + 128L * molecule.charge(atom)
                            + (withHydrogens ? 4096L * hydrogens(atom) : 0);
        }
        for (int round = 0; round < heavy.length; round++) {
            long[] finer = new long[size()];
            for (int atom : heavy) {
                finer[atom] = mix(colours[atom]);
                for (int other : neighbours[atom]) {
                    finer[atom] += parents[other] < 0 ? mix(7 * colours[other] + resonantStrength(atom, other)) : 0;
                }
            }
            colours = finer;
        }
        return colours;
    }

    /** Returns {@link #strength}, or 1 for either bond of a group such as a carboxylate, a nitro group or an amidine. */
    public int resonantStrength(int first, int second) {
        int strength = strength(first, second);
        return strength > 0
                        && parents[first] < 0
                        && parents[second] < 0
                        && (isDelocalised(first) || isDelocalised(second))
                ? 1
                : strength;
    }

    /** Whether a terminal N or O shares its neighbour with another, one by a single bond and one by a double. */
    private boolean isDelocalised(int atom) {
        if (!isTerminalDonor(atom)) {
            return false;
        }
        int centre = heavy[skeleton.neighbours(places[atom])[0]];
        for (int other : neighbours[centre]) {
            if (isTerminalDonor(other) && strength(centre, other) + strength(centre, atom) == SINGLE + DOUBLE) {
                return true;
            }
        }
        return false;
    }

    private boolean isTerminalDonor(int atom) {
        return (molecule.element(atom) == 7 || molecule.element(atom) == 8) && skeleton.degree(places[atom]) == 1;
    }

    private static long mix(long value) {
        long mixed = (value ^ (value >>> 31) ^ 0x2545f4914f6cdd1dL) * 0x9e3779b97f4a7c15L;
        return (mixed ^ (mixed >>> 29)) * 0xd6e8feb86659fd93L;
    }
}
