package dev.efm.chemistry.smiles;

import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * The canonical ranking of Schneider, Sayle and Landrum (2015). Tied atoms form a class, whose rank is the number of
 * atoms below it. Classes wait on a stack to be split by their neighbours' ranks, and that order shapes the result.
 */
final class AtomRanking {
    private final MolecularGraph graph;
    private final IntBinaryOperator bondKind;
    private final int[] ranks;
    private final Deque<Integer> waiting = new ArrayDeque<>();

    private AtomRanking(MolecularGraph graph, IntBinaryOperator bondKind) {
        this.graph = graph;
        this.bondKind = bondKind;
        this.ranks = new int[graph.size()];
    }

    /** Returns a different rank, from 0, for each atom. */
    static int[] of(MolecularGraph graph, IntBinaryOperator bondKind) {
        AtomRanking ranking = new AtomRanking(graph, bondKind);
        ranking.waiting.push(0);
        ranking.refine();
        for (int rank = 0; rank < graph.size(); rank++) {
            for (List<Integer> tied = ranking.members(rank); tied.size() > 1; tied = ranking.members(rank)) {
                int last = tied.get(tied.size() - 1);
                ranking.ranks[last] = rank + tied.size() - 1;
                ranking.disturb(List.of(last));
                ranking.refine();
            }
        }
        return ranking.ranks;
    }

    private List<Integer> members(int rank) {
        List<Integer> members = new ArrayList<>();
        for (int atom = 0; atom < ranks.length; atom++) {
            if (ranks[atom] == rank) {
                members.add(atom);
            }
        }
        return members;
    }

    private void refine() {
        int[][] keys = new int[ranks.length][];
        while (!waiting.isEmpty()) {
            int rank = waiting.pop();
            List<Integer> tied = members(rank);
            tied.forEach(atom -> keys[atom] = key(atom));
            tied.sort((a, b) -> Arrays.compare(keys[a], keys[b]));
            for (int k = 1; k < tied.size(); k++) {
                int previous = tied.get(k - 1);
                ranks[tied.get(k)] = Arrays.equals(keys[tied.get(k)], keys[previous]) ? ranks[previous] : rank + k;
            }
            tied.removeIf(atom -> ranks[atom] == rank);
            disturb(tied);
        }
    }

    /** Stacks the classes next to atoms whose rank has changed, with the highest on top. */
    private void disturb(List<Integer> moved) {
        BitSet touched = new BitSet();
        for (int atom : moved) {
            for (int other : graph.neighbours(atom)) {
                touched.set(ranks[other]);
            }
        }
        for (int rank = touched.nextSetBit(0); rank >= 0; rank = touched.nextSetBit(rank + 1)) {
            if (!waiting.contains(rank) && members(rank).size() > 1) {
                waiting.push(rank);
            }
        }
    }

    private int[] key(int index) {
        Atom atom = graph.atom(index);
        int[] neighbours = graph.neighbours(index);
        int[] bonds = new int[neighbours.length];
        Arrays.setAll(bonds, k -> bondKind.applyAsInt(index, neighbours[k]) * ranks.length + ranks[neighbours[k]]);
        Arrays.sort(bonds);
        // Negative charges sort after positive ones.
        int[] own = {neighbours.length, atom.element(), atom.hydrogens(), atom.charge() & 0xff};
        int[] key = Arrays.copyOf(own, own.length + bonds.length);
        for (int k = 0; k < bonds.length; k++) {
            key[key.length - 1 - k] = bonds[k];
        }
        return key;
    }
}
