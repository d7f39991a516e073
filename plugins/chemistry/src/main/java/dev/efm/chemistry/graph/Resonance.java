package dev.efm.chemistry.graph;

import dev.efm.api.state.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The bonds that are single in one Kekulé form of a molecule and double in another. A lone ring of 4n such bonds is not
 * among them: its two forms are bond-shift isomers.
 */
public final class Resonance {
    private static final byte MOBILE = 3;

    private final MolecularGraph graph;
    private final byte[] strengths;
    private final int[] mates;

    /** Finds the mobile bonds of a graph. */
    public Resonance(MolecularGraph graph) {
        this.graph = graph;
        this.strengths = graph.orders();
        for (int pair = 0; pair < strengths.length; pair++) {
            strengths[pair] = (byte) (2 * strengths[pair]);
        }
        this.mates = new int[graph.size()];
        Arrays.setAll(mates, atom -> {
            int partner = partner(atom);
            return partner >= 0 && partner(partner) == atom ? partner : -1;
        });
        int[] mobileBonds = markAlternatingCycles();
        boolean[] settled = new boolean[graph.size()];
        for (int atom = 0; atom < graph.size(); atom++) {
            if (mobileBonds[atom] == 0) {
                mates[atom] = -1;
            } else if (!settled[atom]) {
                freezeIfAntiaromatic(atom, mobileBonds, settled);
            }
        }
    }

    /** Returns twice the order of a bond, which is 3 for a mobile one. It is the same in every Kekulé form. */
    public int strength(int first, int second) {
        return strengths[Pairs.index(first, second)];
    }

    /** Returns the graph in the Kekulé form whose double bonds come as early as they can in an order of all its atoms. */
    public MolecularGraph kekulise(int[] order) {
        Matching matching = new Matching(graph, mates);
        byte[] orders = graph.orders();
        for (int i = 1; i < order.length; i++) {
            for (int j = 0; j < i; j++) {
                if (strength(order[i], order[j]) == MOBILE) {
                    boolean doubled = matching.pair(order[i], order[j]);
                    if (doubled) {
                        matching.fix(order[i]);
                    }
                    orders[Pairs.index(order[i], order[j])] = (byte) (doubled ? 2 : 1);
                }
            }
        }
        return new MolecularGraph(graph.atoms(), orders);
    }

    /** Returns the other end of an atom's only multiple bond if that is a double bond that leads on, or else -1. */
    private int partner(int atom) {
        if (graph.degree(atom) >= 2 && graph.bondSum(atom) == graph.degree(atom) + 1) {
            for (int other : graph.neighbours(atom)) {
                if (graph.order(atom, other) == 2) {
                    return other;
                }
            }
        }
        return -1;
    }

    private int[] markAlternatingCycles() {
        int[] mobileBonds = new int[graph.size()];
        Matching matching = new Matching(graph, mates);
        for (int atom = 0; atom < graph.size(); atom++) {
            for (int other : graph.neighbours(atom)) {
                if (other < atom && other != mates[atom] && matching.pair(atom, other)) {
                    mark(atom, other, mobileBonds);
                    mark(atom, mates[atom], mobileBonds);
                    mark(other, mates[other], mobileBonds);
                }
            }
        }
        return mobileBonds;
    }

    private void mark(int first, int second, int[] mobileBonds) {
        if (strength(first, second) != MOBILE) {
            strengths[Pairs.index(first, second)] = MOBILE;
            mobileBonds[first]++;
            mobileBonds[second]++;
        }
    }

    private void freezeIfAntiaromatic(int start, int[] mobileBonds, boolean[] settled) {
        List<Integer> system = new ArrayList<>(List.of(start));
        settled[start] = true;
        for (int head = 0; head < system.size(); head++) {
            int atom = system.get(head);
            for (int other : graph.neighbours(atom)) {
                if (!settled[other] && strength(atom, other) == MOBILE) {
                    settled[other] = true;
                    system.add(other);
                }
            }
        }
        if (system.size() % 4 == 0 && system.stream().allMatch(atom -> mobileBonds[atom] == 2)) {
            for (int atom : system) {
                mates[atom] = -1;
                for (int other : graph.neighbours(atom)) {
                    strengths[Pairs.index(atom, other)] = (byte) (2 * graph.order(atom, other));
                }
            }
        }
    }
}
