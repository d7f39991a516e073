package dev.efm.chemistry.smiles;

import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.MolecularGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.openscience.cdk.graph.RelevantCycles;

/** RDKit's aromaticity: Hückel's rule on each small ring, and on the rim of each set of up to six fused ones. */
public final class Aromaticity {
    private static final int MAX_FUSED_RINGS = 6;
    private static final int MAX_FUSED_RING_SIZE = 24;
    /** Bounds the work on cages, whose rings and sets of rings are too many to list. */
    private static final int MAX_SETS = 10_000;

    private final BitSet atoms = new BitSet();
    private final BitSet bonds = new BitSet();
    private final int[] electrons;
    private final List<Ring> rings = new ArrayList<>();

    private record Ring(int[] atoms, BitSet bonds) {}

    /** Perceives the aromaticity of a valid molecule, or takes none. */
    public Aromaticity(MolecularGraph graph, boolean perceive) {
        electrons = new int[graph.size()];
        Arrays.setAll(electrons, atom -> perceive ? PiElectrons.of(graph, atom) : PiElectrons.NONE);
        if (hasCandidateCycle(graph)) {
            findRings(graph);
            applyHuckel();
        }
    }

    /** Returns whether any ring is aromatic. */
    public boolean isPresent() {
        return !atoms.isEmpty();
    }

    boolean hasAtom(int atom) {
        return atoms.get(atom);
    }

    /** Returns whether the bond between two different atoms is aromatic. */
    public boolean hasBond(int first, int second) {
        return bonds.get(Pairs.index(first, second));
    }

    private boolean hasCandidateCycle(MolecularGraph graph) {
        MolecularGraph candidates = graph.select(IntStream.range(0, graph.size())
                .filter(atom -> electrons[atom] != PiElectrons.NONE)
                .toArray());
        int ends = IntStream.range(0, candidates.size()).map(candidates::degree).sum();
        return ends / 2 > candidates.size() - candidates.fragments().size();
    }

    private void findRings(MolecularGraph graph) {
        int[][] adjacency = new int[graph.size()][];
        Arrays.setAll(adjacency, atom -> graph.neighbours(atom).clone());
        RelevantCycles cycles = new RelevantCycles(adjacency);
        if (cycles.size() < 0 || cycles.size() > MAX_SETS) {
            return;
        }
        for (int[] closedPath : cycles.paths()) {
            if (Arrays.stream(closedPath).allMatch(atom -> electrons[atom] != PiElectrons.NONE)) {
                BitSet path = new BitSet();
                for (int k = 1; k < closedPath.length; k++) {
                    path.set(Pairs.index(closedPath[k - 1], closedPath[k]));
                }
                rings.add(new Ring(Arrays.copyOf(closedPath, closedPath.length - 1), path));
            }
        }
    }

    private void applyHuckel() {
        BitSet open = new BitSet();
        rings.forEach(ring -> open.or(ring.bonds()));
        Set<BitSet> sets = new LinkedHashSet<>();
        for (int ring = 0; ring < rings.size(); ring++) {
            sets.add(with(new BitSet(), ring));
        }
        for (int size = 1; size <= MAX_FUSED_RINGS && sets.size() <= MAX_SETS; size++) {
            sets.forEach(this::markIfAromatic);
            open.andNot(bonds);
            if (open.isEmpty()) {
                return;
            }
            sets = enlarge(sets);
        }
    }

    private Set<BitSet> enlarge(Set<BitSet> sets) {
        Set<BitSet> larger = new LinkedHashSet<>();
        for (int ring = 0; ring < rings.size(); ring++) {
            BitSet fused = new BitSet();
            for (int other = 0; other < rings.size(); other++) {
                fused.set(other, areFused(rings.get(ring), rings.get(other)));
            }
            for (BitSet set : sets) {
                if (!set.get(ring) && set.intersects(fused)) {
                    larger.add(with(set, ring));
                }
            }
        }
        return larger;
    }

    private static BitSet with(BitSet set, int ring) {
        BitSet copy = (BitSet) set.clone();
        copy.set(ring);
        return copy;
    }

    private static boolean areFused(Ring first, Ring second) {
        return Math.max(first.atoms().length, second.atoms().length) <= MAX_FUSED_RING_SIZE
                && first.bonds().stream().filter(second.bonds()::get).count() == 1;
    }

    private void markIfAromatic(BitSet set) {
        List<Ring> members = set.stream().mapToObj(rings::get).toList();
        int[] ringsAt = new int[electrons.length];
        BitSet rim = new BitSet();
        BitSet seen = new BitSet();
        for (Ring ring : members) {
            Arrays.stream(ring.atoms()).forEach(atom -> ringsAt[atom]++);
            ring.bonds().stream().forEach(bond -> rim.set(bond, !seen.get(bond)));
            seen.or(ring.bonds());
        }
        int count = IntStream.range(0, ringsAt.length)
                .filter(atom -> ringsAt[atom] == 1 || ringsAt[atom] == 2)
                .map(atom -> electrons[atom])
                .sum();
        if (count % 4 == 2) {
            bonds.or(rim);
            for (Ring ring : members) {
                int[] path = ring.atoms();
                for (int k = 0; k < path.length; k++) {
                    int next = path[(k + 1) % path.length];
                    if (rim.get(Pairs.index(path[k], next))) {
                        atoms.set(path[k]);
                        atoms.set(next);
                    }
                }
            }
        }
    }
}
