package dev.efm.molecule;

import dev.efm.chemistry.graph.MolecularGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;

/** Draws connected parts of a molecule, of the kind that a user might ask to grow from. */
final class Scaffolds {
    /** The share of parts that keep their rings whole. The rest teach a model to close rings through a given chain. */
    private static final double WHOLE_RINGS = 0.85;

    private Scaffolds() {}

    /** Returns 1 to n − 1 connected atoms of a graph of n ≥ 2, in rising order. Middling sizes are the likeliest. */
    static int[] draw(MolecularGraph graph, RandomGenerator random) {
        int target = 1 + (int) ((graph.size() - 1) * (random.nextDouble() + random.nextDouble()) / 2);
        boolean wholeRings = random.nextDouble() < WHOLE_RINGS;
        BitSet part = wholeRings ? seedRing(graph, random) : new BitSet();
        if (part.isEmpty() || part.cardinality() == graph.size()) {
            wholeRings &= part.isEmpty();
            part.clear();
            part.set(random.nextInt(graph.size()));
        }
        while (part.cardinality() < target) {
            BitSet larger = extend(graph, part, wholeRings, random);
            if (larger.equals(part) || larger.cardinality() == graph.size()) {
                break;
            }
            part = larger;
        }
        return part.stream().toArray();
    }

    /** Returns a ring through either of two random bonds, or nothing. */
    private static BitSet seedRing(MolecularGraph graph, RandomGenerator random) {
        BitSet ring = new BitSet();
        for (int attempt = 0; attempt < 2 && ring.isEmpty(); attempt++) {
            int atom = random.nextInt(graph.size());
            if (graph.degree(atom) > 0) {
                int other = graph.neighbours(atom)[random.nextInt(graph.degree(atom))];
                Arrays.stream(graph.ringThrough(atom, other)).forEach(ring::set);
            }
        }
        return ring;
    }

    /** Crosses one random bond out of the part, and takes along a ring that the bond is in or leads to. */
    private static BitSet extend(MolecularGraph graph, BitSet part, boolean wholeRings, RandomGenerator random) {
        int from = -1;
        int to = -1;
        int seen = 0;
        for (int atom = part.nextSetBit(0); atom >= 0; atom = part.nextSetBit(atom + 1)) {
            for (int other : graph.neighbours(atom)) {
                if (!part.get(other) && random.nextInt(++seen) == 0) {
                    from = atom;
                    to = other;
                }
            }
        }
        BitSet larger = (BitSet) part.clone();
        if (to >= 0) {
            larger.set(to);
            if (wholeRings) {
                int[] ring = graph.ringThrough(from, to);
                for (int k = 0; ring.length == 0 && k < graph.degree(to); k++) {
                    ring = graph.ringThrough(to, graph.neighbours(to)[k]);
                }
                Arrays.stream(ring).forEach(larger::set);
            }
        }
        return larger;
    }
}
