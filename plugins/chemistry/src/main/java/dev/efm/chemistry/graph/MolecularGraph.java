package dev.efm.chemistry.graph;

import dev.efm.api.state.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Heavy atoms and the Kekulé bonds between them, whether or not they obey any valence rule. It is immutable. */
public final class MolecularGraph {
    /** The most heavy atoms that a molecule may have. */
    public static final int MAX_ATOMS = 999;

    private final Atom[] atoms;
    private final byte[] orders;
    private final int[][] neighbours;

    /**
     * Makes a graph.
     *
     * @param orders the bond order, 0 to 3, of each pair of atoms, numbered as in {@link Pairs}
     */
    public MolecularGraph(Atom[] atoms, byte[] orders) {
        if (orders.length != Pairs.count(atoms.length)) {
            throw new IllegalArgumentException(atoms.length + " atoms do not have " + orders.length + " pairs");
        }
        this.atoms = atoms.clone();
        this.orders = orders.clone();
        this.neighbours = new int[atoms.length][];
        int[] found = new int[atoms.length];
        for (int i = 0; i < atoms.length; i++) {
            int degree = 0;
            for (int j = 0; j < atoms.length; j++) {
                if (order(i, j) > 0) {
                    found[degree++] = j;
                }
            }
            neighbours[i] = Arrays.copyOf(found, degree);
        }
    }

    /** Returns the number of atoms. */
    public int size() {
        return atoms.length;
    }

    /** Returns one atom. */
    public Atom atom(int atom) {
        return atoms[atom];
    }

    /** Returns a copy of the atoms. */
    public Atom[] atoms() {
        return atoms.clone();
    }

    /** Returns the order of the bond between two atoms, or 0. */
    public int order(int first, int second) {
        return first == second ? 0 : orders[Pairs.index(first, second)];
    }

    /** Returns a copy of the bond orders, numbered as in {@link Pairs}. */
    public byte[] orders() {
        return orders.clone();
    }

    /** Returns the atoms bonded to one, in rising order. The array is shared: do not change it. */
    public int[] neighbours(int atom) {
        return neighbours[atom];
    }

    /** Returns the number of an atom's bonds, not counting those to its hydrogens. */
    public int degree(int atom) {
        return neighbours[atom].length;
    }

    /** Returns the sum of an atom's bond orders, not counting its hydrogens. */
    public int bondSum(int atom) {
        int sum = 0;
        for (int other : neighbours[atom]) {
            sum += order(atom, other);
        }
        return sum;
    }

    /** Returns the graph on some atoms, numbered as listed. Hydrogens take the place of the bonds that are cut. */
    public MolecularGraph select(int[] chosen) {
        Atom[] kept = new Atom[chosen.length];
        byte[] bonds = new byte[Pairs.count(chosen.length)];
        for (int i = 0; i < chosen.length; i++) {
            int cut = bondSum(chosen[i]);
            for (int j = 0; j < chosen.length; j++) {
                int order = order(chosen[i], chosen[j]);
                cut -= order;
                if (j < i) {
                    bonds[Pairs.index(i, j)] = (byte) order;
                }
            }
            Atom atom = atoms[chosen[i]];
            kept[i] = cut == 0 ? atom : new Atom(atom.element(), atom.charge(), atom.hydrogens() + cut);
        }
        return new MolecularGraph(kept, bonds);
    }

    /** Returns the atoms that can be reached from one, itself first, without entering a blocked atom. */
    public int[] reach(int start, boolean[] blocked) {
        boolean[] seen = blocked.clone();
        int[] queue = new int[size()];
        int count = 0;
        queue[count++] = start;
        seen[start] = true;
        for (int head = 0; head < count; head++) {
            for (int other : neighbours[queue[head]]) {
                if (!seen[other]) {
                    seen[other] = true;
                    queue[count++] = other;
                }
            }
        }
        return Arrays.copyOf(queue, count);
    }

    /** Returns the atoms of each connected piece in rising order, with the pieces in the order of their first atoms. */
    public List<int[]> fragments() {
        List<int[]> fragments = new ArrayList<>();
        boolean[] seen = new boolean[size()];
        for (int start = 0; start < size(); start++) {
            if (!seen[start]) {
                int[] fragment = reach(start, seen);
                Arrays.sort(fragment);
                for (int atom : fragment) {
                    seen[atom] = true;
                }
                fragments.add(fragment);
            }
        }
        return fragments;
    }

    /** Returns the atoms of a smallest ring through a bond, or none if the bond is in no ring. */
    public int[] ringThrough(int first, int second) {
        int[] parent = new int[size()];
        Arrays.fill(parent, -1);
        int[] queue = new int[size()];
        int count = 0;
        queue[count++] = first;
        parent[first] = first;
        for (int head = 0; head < count && parent[second] < 0; head++) {
            for (int other : neighbours[queue[head]]) {
                if (parent[other] < 0 && (head > 0 || other != second)) {
                    parent[other] = queue[head];
                    queue[count++] = other;
                }
            }
        }
        if (parent[second] < 0) {
            return new int[0];
        }
        count = 0;
        for (int atom = second; atom != first; atom = parent[atom]) {
            queue[count++] = atom;
        }
        queue[count++] = first;
        return Arrays.copyOf(queue, count);
    }
}
