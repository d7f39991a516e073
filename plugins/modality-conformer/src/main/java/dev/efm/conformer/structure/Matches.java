package dev.efm.conformer.structure;

import dev.efm.chemistry.graph.MolecularGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Internal: the ways to lay one molecule's heavy atoms on another's. As in RDKit's best RMSD, hydrogens play no part,
 * and the terminal atoms of a group such as a carboxylate may change places.
 */
public final class Matches {
    /** The most matches that are tried. */
    public static final int MOST = 100_000;

    private final Topology from;
    private final Topology to;
    private final long[] fromColours;
    private final long[] toColours;
    private final int[] order;
    private final int[] places;
    private final boolean[] taken;
    private int left = MOST;

    private Matches(Topology from, Topology to, boolean withHydrogens) {
        this.from = from;
        this.to = to;
        this.fromColours = from.colours(withHydrogens);
        this.toColours = to.colours(withHydrogens);
        this.places = new int[from.size()];
        this.taken = new boolean[to.size()];
        Arrays.fill(places, -1);
        MolecularGraph skeleton = from.skeleton();
        this.order = skeleton.fragments().stream()
                .flatMapToInt(fragment -> Arrays.stream(skeleton.reach(fragment[0], new boolean[skeleton.size()])))
                .map(place -> from.heavy()[place])
                .toArray();
    }

    /** Returns a hash that two spellings of one tautomer share, whatever their stereochemistry. */
    public static long constitution(Topology topology) {
        return Arrays.stream(topology.colours(true)).sum() + topology.size();
    }

    /** Returns, for each match, the atom of {@code to} that each of {@code from.heavy()} lies on. */
    public static List<int[]> all(Topology from, Topology to) {
        List<int[]> all = new ArrayList<>();
        new Matches(from, to, false).any(places -> {
            all.add(Arrays.stream(from.heavy()).map(atom -> places[atom]).toArray());
            return false;
        });
        return all;
    }

    /** Returns whether a structure is the molecule that is asked for, with all the stereochemistry that is asked for. */
    public static boolean shows(Topology asked, Stereo stereo, Topology structure, float[] xyz) {
        if (asked.molecule().equals(structure.molecule())
                && stereo.isShown(asked, xyz, IntStream.range(0, asked.size()).toArray())) {
            return true;
        }
        return asked.size() == structure.size()
                && new Matches(asked, structure, true)
                        .any(places -> stereo.isShown(asked, xyz, withHydrogens(asked, structure, places)));
    }

    /** Deals each atom's hydrogens in their order. One that has no partner, in a delocalised group, lies on its atom. */
    private static int[] withHydrogens(Topology from, Topology to, int[] heavyPlaces) {
        int[] places = heavyPlaces.clone();
        for (int atom : from.heavy()) {
            PrimitiveIterator.OfInt partners = Arrays.stream(to.neighbours(places[atom]))
                    .filter(other -> to.parent(other) >= 0)
                    .iterator();
            for (int other : from.neighbours(atom)) {
                if (from.parent(other) >= 0) {
                    places[other] = partners.hasNext() ? partners.nextInt() : places[atom];
                }
            }
        }
        return places;
    }

    private boolean any(Predicate<int[]> test) {
        return from.heavy().length == to.heavy().length && extend(0, test);
    }

    private boolean extend(int depth, Predicate<int[]> test) {
        if (depth == order.length) {
            left--;
            return test.test(places);
        }
        int atom = order[depth];
        for (int candidate : to.heavy()) {
            if (left > 0 && fits(atom, candidate)) {
                places[atom] = candidate;
                taken[candidate] = true;
                if (extend(depth + 1, test)) {
                    return true;
                }
                places[atom] = -1;
                taken[candidate] = false;
            }
        }
        return false;
    }

    private boolean fits(int atom, int candidate) {
        if (taken[candidate] || fromColours[atom] != toColours[candidate]) {
            return false;
        }
        for (int other : from.neighbours(atom)) {
            if (places[other] >= 0
                    && from.resonantStrength(atom, other) != to.resonantStrength(candidate, places[other])) {
                return false;
            }
        }
        return true;
    }
}
