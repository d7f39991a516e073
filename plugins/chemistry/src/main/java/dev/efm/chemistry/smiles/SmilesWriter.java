package dev.efm.chemistry.smiles;

import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.CanonicalRanks;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Resonance;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.graph.Valences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes canonical SMILES without stereochemistry, in RDKit's spelling. */
public final class SmilesWriter {
    /** Stands for the graph with no atoms. Unlike an empty line, it is a record, and every parser refuses it. */
    public static final String NO_ATOMS = "[]";

    private static final int AROMATIC = 4;
    private static final Set<Integer> ORGANIC = Set.of(5, 6, 7, 8, 9, 15, 16, 17, 35, 53);

    private final MolecularGraph graph;
    private final Aromaticity aromatic;
    private final int[] ranks;
    private final List<Visit> visits = new ArrayList<>();
    private final List<Integer> openRings = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();

    /** An atom's place in the depth-first tree. */
    private static final class Visit {
        final List<Integer> children = new ArrayList<>();
        final List<Integer> closures = new ArrayList<>();
        boolean begun;
        boolean ended;
    }

    private SmilesWriter(MolecularGraph graph, boolean isValid) {
        this.graph = graph;
        this.aromatic = new Aromaticity(graph, isValid);
        this.ranks = AtomRanking.of(graph, this::kind);
        for (int atom = 0; atom < graph.size(); atom++) {
            visits.add(new Visit());
        }
    }

    /** Returns the SMILES of a graph. An invalid graph is written as it stands, so that it stays invalid. */
    public static String write(MolecularGraph drawn) {
        if (drawn.size() == 0) {
            return NO_ATOMS;
        }
        boolean isValid = Sanitizer.fault(drawn).isEmpty();
        MolecularGraph graph = isValid ? Sanitizer.separateCharges(drawn) : drawn;
        return graph.fragments().stream()
                .map(graph::select)
                .map(piece -> new SmilesWriter(isValid ? renumbered(piece) : piece, isValid).spell())
                .sorted()
                .collect(Collectors.joining("."));
    }

    /** The ranking breaks its last ties by atom number, which is sound only once that number is canonical itself. */
    private static MolecularGraph renumbered(MolecularGraph graph) {
        int[] ranks = CanonicalRanks.of(graph, new Resonance(graph));
        int[] order = new int[ranks.length];
        for (int atom = 0; atom < ranks.length; atom++) {
            order[ranks[atom]] = atom;
        }
        return graph.select(order);
    }

    private String spell() {
        int start = 0;
        while (ranks[start] != 0) {
            start++;
        }
        explore(start, -1);
        append(start);
        return text.toString();
    }

    private int kind(int first, int second) {
        int order = graph.order(first, second);
        return order < 3 && aromatic.hasBond(first, second) ? AROMATIC : order;
    }

    private void explore(int atom, int parent) {
        Visit visit = visits.get(atom);
        visit.begun = true;
        long[] queue = new long[graph.degree(atom)];
        Arrays.setAll(queue, k -> priority(atom, graph.neighbours(atom)[k]) << 32 | graph.neighbours(atom)[k]);
        Arrays.sort(queue);
        for (long entry : queue) {
            int other = (int) entry;
            Visit next = visits.get(other);
            if (!next.begun) {
                visit.children.add(other);
                explore(other, atom);
            } else if (!next.ended && other != parent) {
                next.closures.add(atom);
                visit.closures.add(other);
            }
        }
        visit.ended = true;
    }

    /** Ring closures come first, then chains, then ring bonds. Among ring bonds the higher kind leads. */
    private long priority(int atom, int other) {
        int group = AROMATIC + 1;
        if (visits.get(other).begun) {
            group = AROMATIC - kind(atom, other);
        } else if (graph.ringThrough(atom, other).length > 0) {
            group = 3 * AROMATIC - kind(atom, other);
        }
        return (long) group * ranks.length + ranks[other];
    }

    private void append(int atom) {
        appendSymbol(atom);
        appendClosures(atom);
        List<Integer> children = visits.get(atom).children;
        for (int k = 0; k < children.size(); k++) {
            boolean isBranch = k < children.size() - 1;
            text.append(isBranch ? "(" : "").append(bond(atom, children.get(k)));
            append(children.get(k));
            text.append(isBranch ? ")" : "");
        }
    }

    /** A ring takes the lowest free number, and frees it after the atom that closes it. */
    private void appendClosures(int atom) {
        List<Integer> closed = new ArrayList<>();
        for (int other : visits.get(atom).closures) {
            int slot = openRings.indexOf(Pairs.index(atom, other));
            if (slot >= 0) {
                text.append(bond(atom, other));
                closed.add(slot);
            } else {
                if (!openRings.contains(-1)) {
                    openRings.add(-1);
                }
                slot = openRings.indexOf(-1);
                openRings.set(slot, Pairs.index(atom, other));
            }
            int number = slot + 1;
            text.append(number < 10 ? "" : number < 100 ? "%" : "%(")
                    .append(number)
                    .append(number < 100 ? "" : ")");
        }
        closed.forEach(slot -> openRings.set(slot, -1));
    }

    private String bond(int first, int second) {
        return switch (kind(first, second)) {
            case 1 -> aromatic.hasAtom(first) && aromatic.hasAtom(second) ? "-" : "";
            case 2 -> "=";
            case 3 -> "#";
            default -> "";
        };
    }

    private void appendSymbol(int index) {
        Atom atom = graph.atom(index);
        String symbol = aromatic.hasAtom(index) ? atom.symbol().toLowerCase(Locale.ROOT) : atom.symbol();
        if (isImplied(index)) {
            text.append(symbol);
            return;
        }
        text.append('[').append(symbol).append(atom.hydrogens() > 0 ? "H" : "");
        text.append(atom.hydrogens() > 1 ? String.valueOf(atom.hydrogens()) : "");
        text.append(atom.sign()).append(']');
    }

    /** Returns whether every reader gives the bare symbol the hydrogens that the atom has. */
    private boolean isImplied(int index) {
        Atom atom = graph.atom(index);
        int bondSum = graph.bondSum(index);
        if (atom.charge() != 0
                || !ORGANIC.contains(atom.element())
                || Arrays.stream(graph.neighbours(index))
                        .anyMatch(other -> graph.atom(other).isMetal())
                || bondSum > Valences.limit(atom.element(), 0)
                || atom.hydrogens() != Valences.hydrogens(atom.element(), 0, bondSum)) {
            return false;
        }
        boolean isPyrroleLike = aromatic.hasAtom(index) && (atom.element() == 7 || atom.element() == 15);
        return atom.hydrogens() == 0
                || (!isPyrroleLike && bondSum + atom.hydrogens() == Valences.usual(atom.element()));
    }
}
