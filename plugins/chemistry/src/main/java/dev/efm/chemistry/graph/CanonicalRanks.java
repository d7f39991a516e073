package dev.efm.chemistry.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.List;
import dev.efm.api.state.Pairs;

/**
 * Ranks atoms so that every spelling of a molecule gives the same ranked graph: colour refinement, then a search over
 * the ties that remain. Fewer neighbours come first, then lighter elements, lower charges and higher bond orders.
 */
public final class CanonicalRanks {
    private final MolecularGraph graph;
    private final Resonance resonance;

    private CanonicalRanks(MolecularGraph graph, Resonance resonance) {
        this.graph = graph;
        this.resonance = resonance;
    }

    /** A ranking without ties, and the bonds written in its terms. */
    private record Leaf(int[] ranks, int[] bonds) {}

    /** Returns a different rank, from 0, for each atom. Hydrogens play no part. */
    public static int[] of(MolecularGraph graph, Resonance resonance) {
        int[][] keys = new int[graph.size()][];
        Arrays.setAll(keys, i -> new int[] {
            graph.degree(i), graph.atom(i).element(), graph.atom(i).charge(), -graph.bondSum(i)
        });
        CanonicalRanks search = new CanonicalRanks(graph, resonance);
        return search.best(search.refine(rank(keys))).ranks();
    }

    /** Gives each key the number of keys below it. */
    private static int[] rank(int[][] keys) {
        Integer[] sorted = new Integer[keys.length];
        Arrays.setAll(sorted, i -> i);
        Arrays.sort(sorted, (a, b) -> Arrays.compare(keys[a], keys[b]));
        int[] ranks = new int[keys.length];
        for (int i = 1; i < keys.length; i++) {
            ranks[sorted[i]] = Arrays.equals(keys[sorted[i]], keys[sorted[i - 1]]) ? ranks[sorted[i - 1]] : i;
        }
        return ranks;
    }

    private int[] refine(int[] start) {
        int[] ranks = start;
        while (lowestTie(ranks) >= 0) {
            int[][] keys = new int[ranks.length][];
            for (int atom = 0; atom < ranks.length; atom++) {
                keys[atom] = surroundings(atom, ranks);
            }
            int[] finer = rank(keys);
            if (Arrays.equals(finer, ranks)) {
                break;
            }
            ranks = finer;
        }
        return ranks;
    }

    private int[] surroundings(int atom, int[] ranks) {
        int[] neighbours = graph.neighbours(atom);
        int[] key = new int[neighbours.length + 1];
        key[0] = ranks[atom];
        for (int k = 0; k < neighbours.length; k++) {
            key[k + 1] = 8 * ranks[neighbours[k]] + 7 - resonance.strength(atom, neighbours[k]);
        }
        Arrays.sort(key, 1, key.length);
        return key;
    }

    private static int lowestTie(int[] ranks) {
        int[] counts = new int[ranks.length];
        int lowest = -1;
        for (int rank : ranks) {
            if (++counts[rank] > 1 && (lowest < 0 || rank < lowest)) {
                lowest = rank;
            }
        }
        return lowest;
    }

    /** Puts an atom ahead of those that it is tied with. */
    private int[] promote(int[] ranks, int atom) {
        int[] split = new int[ranks.length];
        Arrays.setAll(split, other -> ranks[other] == ranks[atom] && other != atom ? ranks[other] + 1 : ranks[other]);
        return refine(split);
    }

    /** Returns the least leaf. Two choices that lead to equal leaves are symmetric, so only one of them is searched. */
    private Leaf best(int[] ranks) {
        int tie = lowestTie(ranks);
        Leaf best = first(ranks);
        List<Leaf> searched = new ArrayList<>();
        for (int atom = 0; tie >= 0 && atom < ranks.length; atom++) {
            if (ranks[atom] != tie) {
                continue;
            }
            int[] split = promote(ranks, atom);
            Leaf probe = first(split);
            if (searched.stream().noneMatch(leaf -> Arrays.equals(leaf.bonds(), probe.bonds()))) {
                searched.add(probe);
                Leaf found = best(split);
                best = Arrays.compare(found.bonds(), best.bonds()) < 0 ? found : best;
            }
        }
        return best;
    }

    private Leaf first(int[] start) {
        int[] ranks = start;
        for (int tie = lowestTie(ranks); tie >= 0; tie = lowestTie(ranks)) {
            int atom = 0;
            while (ranks[atom] != tie) {
                atom++;
            }
            ranks = promote(ranks, atom);
        }
        IntStream.Builder bonds = IntStream.builder();
        for (int atom = 0; atom < ranks.length; atom++) {
            for (int other : graph.neighbours(atom)) {
                if (other < atom) {
                    bonds.add(8 * Pairs.index(ranks[atom], ranks[other]) + resonance.strength(atom, other));
                }
            }
        }
        int[] sorted = bonds.build().toArray();
        Arrays.sort(sorted);
        return new Leaf(ranks, sorted);
    }
}
