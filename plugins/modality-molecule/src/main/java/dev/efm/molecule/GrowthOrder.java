package dev.efm.molecule;

import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.CanonicalRanks;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Resonance;
import java.util.Arrays;

/**
 * The order in which a molecule grows: depth first from a terminal atom, with the shorter branch first, then the
 * stronger bond, then the lower canonical rank. Every prefix of a connected molecule is connected.
 *
 * <p>Trained models depend on this order.
 */
final class GrowthOrder {
    private final MolecularGraph graph;
    private final Resonance resonance;
    private final int[] ranks;
    private final boolean[] placed;
    private final int[] order;
    private int count;

    private GrowthOrder(MolecularGraph graph, int[] prefix) {
        this.graph = graph;
        this.resonance = new Resonance(graph);
        this.ranks = CanonicalRanks.of(graph, resonance);
        this.placed = new boolean[graph.size()];
        this.order = new int[graph.size()];
        for (int atom : prefix) {
            place(atom);
        }
        for (int k = prefix.length - 1; k >= 0; k--) {
            branchFrom(prefix[k]);
        }
        while (count < order.length) {
            int start = nextStart();
            place(start);
            branchFrom(start);
        }
    }

    /** Returns a molecule with the numbering and the Kekulé form that all of its spellings share. */
    static MolecularGraph canonical(MolecularGraph graph) {
        GrowthOrder growth = new GrowthOrder(graph, new int[0]);
        return growth.resonance.kekulise(growth.order).select(growth.order);
    }

    /** Returns a molecule that begins with a part of it, exactly as {@link #canonical} gives that part alone. */
    static MolecularGraph around(MolecularGraph graph, int[] part) {
        GrowthOrder inner = new GrowthOrder(graph.select(part), new int[0]);
        int[] prefix = Arrays.stream(inner.order).map(atom -> part[atom]).toArray();
        MolecularGraph scaffold = inner.resonance.kekulise(inner.order).select(inner.order);
        MolecularGraph whole = graph.select(new GrowthOrder(graph, prefix).order);
        // The pairs of a prefix come first, and another Kekulé form of it leaves every valence as it was.
        byte[] orders = whole.orders();
        System.arraycopy(scaffold.orders(), 0, orders, 0, Pairs.count(part.length));
        return new MolecularGraph(whole.atoms(), orders);
    }

    private void place(int atom) {
        placed[atom] = true;
        order[count++] = atom;
    }

    /** Returns the lowest atom of the largest piece that is left. */
    private int nextStart() {
        int best = -1;
        int largest = 0;
        for (int[] fragment : graph.fragments()) {
            for (int atom : fragment) {
                if (!placed[atom]
                        && (fragment.length > largest || (fragment.length == largest && ranks[atom] < ranks[best]))) {
                    best = atom;
                    largest = fragment.length;
                }
            }
        }
        return best;
    }

    private void branchFrom(int atom) {
        for (int next = nextBranch(atom); next >= 0; next = nextBranch(atom)) {
            place(next);
            branchFrom(next);
        }
    }

    private int nextBranch(int atom) {
        int best = -1;
        for (int other : graph.neighbours(atom)) {
            if (!placed[other] && (best < 0 || Arrays.compare(key(atom, other), key(atom, best)) < 0)) {
                best = other;
            }
        }
        return best;
    }

    private int[] key(int atom, int other) {
        return new int[] {graph.reach(other, placed).length, -resonance.strength(atom, other), ranks[other]};
    }
}
