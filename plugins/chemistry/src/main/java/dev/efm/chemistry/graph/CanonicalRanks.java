package dev.efm.chemistry.graph;

import dev.efm.api.state.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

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
        int[] ranks = search.refine(rank(keys));
        return lowestTie(ranks) < 0 ? ranks : search.best(ranks).ranks();
    }

    /** Gives each key the number of keys below it. */
    private static int[] rank(int[][] keys) {
        int[] ranks = new int[keys.length];
        for (int i = 1; i < keys.length; i++) {
            for (int j = 0; j < i; j++) {
                count(Arrays.compare(keys[i], keys[j]), i, j, ranks);
            }
        }
        return ranks;
    }

    private static void count(int comparison, int first, int second, int[] ranks) {
        if (comparison != 0) {
            ranks[comparison > 0 ? first : second]++;
        }
    }

    /** Splits ties by the ranks of neighbours, until that splits no more. */
    private int[] refine(int[] start) {
        int[] ranks = start;
        int[][] keys = new int[ranks.length][];
        int[] last = new int[ranks.length];
        int[] earlier = new int[ranks.length];
        while (true) {
            int[] finer = ranks.clone();
            Arrays.fill(keys, null);
            Arrays.fill(last, -1);
            for (int atom = 0; atom < ranks.length; atom++) {
                earlier[atom] = last[ranks[atom]];
                last[ranks[atom]] = atom;
                for (int tied = earlier[atom]; tied >= 0; tied = earlier[tied]) {
                    count(Arrays.compare(key(atom, ranks, keys), key(tied, ranks, keys)), atom, tied, finer);
                }
            }
            if (Arrays.equals(finer, ranks)) {
                return ranks;
            }
            ranks = finer;
        }
    }

    private int[] key(int atom, int[] ranks, int[][] known) {
        if (known[atom] == null) {
            known[atom] = surroundings(atom, ranks);
        }
        return known[atom];
    }

    private int[] surroundings(int atom, int[] ranks) {
        int[] neighbours = graph.neighbours(atom);
        int[] key = new int[neighbours.length];
        for (int k = 0; k < neighbours.length; k++) {
            key[k] = 8 * ranks[neighbours[k]] + 7 - resonance.strength(atom, neighbours[k]);
        }
        Arrays.sort(key);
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
        if (tie < 0) {
            return first(ranks);
        }
        List<Leaf> found = new ArrayList<>();
        List<Leaf> searched = new ArrayList<>();
        for (int atom = 0; atom < ranks.length; atom++) {
            if (ranks[atom] != tie) {
                continue;
            }
            int[] split = promote(ranks, atom);
            Leaf probe = first(split);
            if (searched.stream().noneMatch(leaf -> Arrays.equals(leaf.bonds(), probe.bonds()))) {
                searched.add(probe);
                found.add(lowestTie(split) < 0 ? probe : best(split));
            }
        }
        return Collections.min(found, Comparator.comparing(Leaf::bonds, Arrays::compare));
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
