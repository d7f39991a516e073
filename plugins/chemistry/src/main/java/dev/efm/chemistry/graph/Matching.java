package dev.efm.chemistry.graph;

import java.util.Arrays;

/** A perfect matching on some atoms, which can be moved to another along alternating cycles (Edmonds, 1965). */
final class Matching {
    private final MolecularGraph graph;
    private final int[] mate;
    private final boolean[] fixed;

    /** Takes each atom's partner, or -1 for an atom that has no part in the matching. */
    Matching(MolecularGraph graph, int[] mate) {
        this.graph = graph;
        this.mate = mate.clone();
        this.fixed = new boolean[mate.length];
        for (int atom = 0; atom < mate.length; atom++) {
            fixed[atom] = mate[atom] < 0;
        }
    }

    int mate(int atom) {
        return mate[atom];
    }

    /** Keeps an atom with its present partner from now on. */
    void fix(int atom) {
        fixed[atom] = true;
        fixed[mate[atom]] = true;
    }

    /** Pairs two bonded atoms if the others can still all be paired, and returns whether they could. */
    boolean pair(int first, int second) {
        if (fixed[first] || fixed[second]) {
            return false;
        }
        int left = mate[first];
        int right = mate[second];
        if (left == second) {
            return true;
        }
        fixed[first] = true;
        fixed[second] = true;
        mate[left] = -1;
        mate[right] = -1;
        boolean found = new Search().augment(left);
        fixed[first] = false;
        fixed[second] = false;
        if (found) {
            mate[first] = second;
            mate[second] = first;
        } else {
            mate[left] = first;
            mate[right] = second;
        }
        return found;
    }

    /** An alternating tree, whose odd cycles are shrunk onto their bases. */
    private final class Search {
        private final int[] parent = new int[mate.length];
        private final int[] base = new int[mate.length];
        private final boolean[] outer = new boolean[mate.length];
        private final int[] queue = new int[mate.length];
        private int queued;

        boolean augment(int root) {
            Arrays.fill(parent, -1);
            Arrays.setAll(base, atom -> atom);
            enqueue(root);
            for (int head = 0; head < queued; head++) {
                int atom = queue[head];
                for (int other : graph.neighbours(atom)) {
                    if (fixed[other] || base[atom] == base[other] || mate[atom] == other) {
                        continue;
                    }
                    if (outer[other]) {
                        shrink(atom, other);
                    } else if (parent[other] < 0) {
                        parent[other] = atom;
                        if (mate[other] < 0) {
                            flip(other);
                            return true;
                        }
                        enqueue(mate[other]);
                    }
                }
            }
            return false;
        }

        private void enqueue(int atom) {
            if (!outer[atom]) {
                outer[atom] = true;
                queue[queued++] = atom;
            }
        }

        private void flip(int end) {
            int atom = end;
            while (atom >= 0) {
                int next = mate[parent[atom]];
                mate[atom] = parent[atom];
                mate[parent[atom]] = atom;
                atom = next;
            }
        }

        private void shrink(int first, int second) {
            boolean[] above = new boolean[mate.length];
            int top = base[first];
            above[top] = true;
            while (mate[top] >= 0) {
                top = base[parent[mate[top]]];
                above[top] = true;
            }
            top = base[second];
            while (!above[top]) {
                top = base[parent[mate[top]]];
            }
            boolean[] inside = new boolean[mate.length];
            climb(first, second, top, inside);
            climb(second, first, top, inside);
            for (int atom = 0; atom < mate.length; atom++) {
                if (inside[base[atom]]) {
                    base[atom] = top;
                    enqueue(atom);
                }
            }
        }

        private void climb(int start, int across, int top, boolean[] inside) {
            int from = across;
            for (int atom = start; base[atom] != top; atom = parent[from]) {
                inside[base[atom]] = true;
                inside[base[mate[atom]]] = true;
                parent[atom] = from;
                from = mate[atom];
            }
        }
    }
}
