package dev.efm.chemistry.graph;

import dev.efm.api.UserException;
import dev.efm.api.state.Pairs;
import java.util.Arrays;
import java.util.Optional;

/** Accepts and refuses the graphs that RDKit's sanitisation does. */
public final class Sanitizer {
    private final MolecularGraph graph;
    private final Atom[] atoms;
    private final byte[] orders;
    private boolean changed;

    private Sanitizer(MolecularGraph graph) {
        this.graph = graph;
        this.atoms = graph.atoms();
        this.orders = graph.orders();
    }

    /** Returns why a graph is not a molecule, if it is not. Several pieces are no fault. */
    public static Optional<String> fault(MolecularGraph drawn) {
        if (drawn.size() == 0) {
            return Optional.of("it has no atoms");
        }
        MolecularGraph graph = separateCharges(drawn);
        for (int i = 0; i < graph.size(); i++) {
            if (isOverfull(graph, i)) {
                Atom atom = graph.atom(i);
                return Optional.of("heavy atom " + (i + 1) + " (" + atom.symbol() + atom.sign() + ") has valence "
                        + (graph.bondSum(i) + atom.hydrogens()) + ", but can have at most "
                        + Valences.limit(atom.element(), atom.charge()));
            }
        }
        return Optional.empty();
    }

    /** Throws {@link UserException} with the {@link #fault} of a graph that has one. */
    public static void require(MolecularGraph graph) {
        Optional<String> fault = fault(graph);
        if (fault.isPresent()) {
            throw new UserException(fault.get());
        }
    }

    /** Returns whether an atom is past its greatest valence, in a graph whose charges have been separated. */
    public static boolean isOverfull(MolecularGraph graph, int index) {
        Atom atom = graph.atom(index);
        int excess = graph.bondSum(index) + atom.hydrogens() - Valences.limit(atom.element(), atom.charge());
        return excess > 1 || (excess == 1 && !canDonate(graph, index));
    }

    /** One single bond from a non-metal to a metal can be dative, and then takes none of the donor's valence. */
    private static boolean canDonate(MolecularGraph graph, int index) {
        Atom atom = graph.atom(index);
        return !atom.isMetal()
                && atom.element() != 1
                && atom.element() != 9
                && Valences.limit(atom.element(), atom.charge()) > 0
                && Arrays.stream(graph.neighbours(index))
                        .anyMatch(other -> graph.atom(other).isMetal() && graph.order(index, other) == 1);
    }

    /**
     * Respells the hypervalent forms of nitro groups, N-oxides, azides, C=P=O and halogen oxides with charges:
     * {@code N(=O)=O} becomes {@code [N+](=O)[O-]}.
     */
    public static MolecularGraph separateCharges(MolecularGraph graph) {
        Sanitizer edit = new Sanitizer(graph);
        for (int atom = 0; atom < graph.size(); atom++) {
            if (graph.atom(atom).element() == 7 && edit.neutralValence(atom) == 5) {
                edit.polarise(atom, 8, 2);
            }
        }
        for (int atom = 0; atom < graph.size(); atom++) {
            switch (graph.atom(atom).element()) {
                case 7 -> edit.azide(atom);
                case 15 -> edit.phosphorus(atom);
                case 17, 35, 53 -> edit.halogen(atom);
                default -> {}
            }
        }
        return edit.changed ? new MolecularGraph(edit.atoms, edit.orders) : graph;
    }

    private void azide(int atom) {
        if (neutralValence(atom) == 5) {
            polarise(atom, 7, 3);
        }
    }

    private void phosphorus(int atom) {
        if (neutralValence(atom) == 5
                && graph.degree(atom) == 3
                && Arrays.stream(graph.neighbours(atom))
                        .anyMatch(other -> (atoms[other].element() == 6 || atoms[other].element() == 7)
                                && graph.degree(other) >= 2
                                && graph.order(atom, other) == 2)) {
            polarise(atom, 8, 2);
        }
    }

    private void halogen(int atom) {
        int valence = graph.bondSum(atom);
        if (atoms[atom].charge() == 0
                && (valence == 3 || valence == 5 || valence == 7)
                && Arrays.stream(graph.neighbours(atom)).allMatch(other -> atoms[other].element() == 8)) {
            for (int other : graph.neighbours(atom)) {
                if (graph.order(atom, other) == 2) {
                    shift(atom, other);
                }
            }
        }
    }

    private int neutralValence(int atom) {
        return atoms[atom].charge() == 0 ? graph.bondSum(atom) + atoms[atom].hydrogens() : -1;
    }

    private void polarise(int atom, int element, int order) {
        for (int other : graph.neighbours(atom)) {
            if (atoms[other].element() == element && atoms[other].charge() == 0 && graph.order(atom, other) == order) {
                shift(atom, other);
                return;
            }
        }
    }

    /** Moves one pair of a bond's electrons onto its second atom. */
    private void shift(int from, int to) {
        orders[Pairs.index(from, to)]--;
        atoms[from] = new Atom(atoms[from].element(), atoms[from].charge() + 1, atoms[from].hydrogens());
        atoms[to] = new Atom(atoms[to].element(), -1, atoms[to].hydrogens());
        changed = true;
    }
}
