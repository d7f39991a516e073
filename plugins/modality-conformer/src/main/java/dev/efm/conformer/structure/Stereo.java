package dev.efm.conformer.structure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Internal: the stereochemistry that is asked for. What is not listed is left open. */
public record Stereo(List<Centre> centres, List<DoubleBond> doubleBonds) implements Serializable {
    /** Elements other than nitrogen keep their hand with three neighbours. */
    private static final Set<Integer> PYRAMIDAL = Set.of(15, 16, 33, 34);

    /**
     * A tetrahedral centre.
     *
     * @param sign that of det(a − d, b − d, c − d), for its neighbours in rising order; with three, d is the centre
     */
    public record Centre(int atom, int sign) implements Serializable {
        /** Returns a, b, c and d. */
        int[] corners(Topology topology) {
            int[] corners = Arrays.copyOf(topology.neighbours(atom), 4);
            corners[3] = topology.degree(atom) == 4 ? corners[3] : atom;
            return corners;
        }
    }

    /** A double bond b=c, and whether the neighbours a of b and d of c are on one side of it. */
    public record DoubleBond(int a, int b, int c, int d, boolean cis) implements Serializable {
        /** Returns whether any neighbour of b and any neighbour of c are on one side. */
        public boolean isCis(int atB, int atC) {
            return cis == ((atB == a) == (atC == d));
        }
    }

    public Stereo {
        centres = List.copyOf(centres);
        doubleBonds = List.copyOf(doubleBonds);
    }

    public boolean isEmpty() {
        return centres.isEmpty() && doubleBonds.isEmpty();
    }

    /**
     * Returns what positions show of every centre and double bond that can make an isomer. An atom with two like ring
     * neighbours counts if its ring system has another such atom, as in a 1,4-disubstituted cyclohexane.
     *
     * @param xyz positions, which are NaN for hydrogens that have none
     */
    public static Stereo perceive(Topology topology, float[] xyz) {
        long[] colours = topology.colours(true);
        List<Centre> centres = new ArrayList<>();
        List<DoubleBond> doubleBonds = new ArrayList<>();
        boolean[] involved = new boolean[topology.size()];
        for (int atom : topology.heavy()) {
            int degree = topology.degree(atom);
            boolean tetrahedral = degree == 4
                    || (degree == 3
                            && PYRAMIDAL.contains(topology.molecule().element(atom))
                            && topology.unsaturation(atom) != 1);
            if (tetrahedral && degree - topology.hydrogens(atom) >= 3 && twins(topology, colours, atom, -1) < 2) {
                centres.add(new Centre(atom, sign(xyz, new Centre(atom, 0).corners(topology), atom)));
                involved[atom] = true;
            }
            for (int other : topology.neighbours(atom)) {
                if (other < atom && canBeEither(topology, other, atom)) {
                    int a = substituent(topology, colours, other, atom);
                    int d = substituent(topology, colours, atom, other);
                    if (a >= 0 && d >= 0) {
                        doubleBonds.add(new DoubleBond(a, other, atom, d, Points.isCis(xyz, a, other, atom, d)));
                        involved[atom] = true;
                        involved[other] = true;
                    }
                }
            }
        }
        IntPredicate alone = atom -> twins(topology, colours, atom, -1) == 1 && !hasPartner(topology, involved, atom);
        centres.removeIf(centre -> alone.test(centre.atom()));
        doubleBonds.removeIf(bond -> alone.test(bond.b()) || alone.test(bond.c()));
        return new Stereo(centres, doubleBonds);
    }

    /** Returns whether a bond is double, and in no ring that forces it to be cis. */
    public static boolean canBeEither(Topology topology, int first, int second) {
        int ring = topology.ring(first, second);
        return topology.strength(first, second) == Topology.DOUBLE
                && (ring == 0 || ring >= Topology.SMALLEST_TRANS_RING)
                && isTrigonal(topology, first)
                && isTrigonal(topology, second);
    }

    private static boolean isTrigonal(Topology topology, int atom) {
        return topology.degree(atom) >= 2 && topology.degree(atom) <= 3 && topology.unsaturation(atom) < 3;
    }

    /** Returns whether positions have all that is asked for, when atom k of this molecule is at {@code places[k]}. */
    boolean isShown(Topology topology, float[] xyz, int[] places) {
        for (Centre centre : centres) {
            int[] corners = centre.corners(topology);
            Arrays.setAll(corners, k -> places[corners[k]]);
            if (sign(xyz, corners, places[centre.atom()]) != centre.sign()) {
                return false;
            }
        }
        return doubleBonds.stream()
                .allMatch(bond -> bond.cis()
                        == Points.isCis(xyz, places[bond.a()], places[bond.b()], places[bond.c()], places[bond.d()]));
    }

    /** The centre stands in for a hydrogen that has no position: both are on one side of the other three. */
    private static int sign(float[] xyz, int[] corners, int centre) {
        Arrays.setAll(corners, k -> Float.isNaN(xyz[3 * corners[k]]) ? centre : corners[k]);
        return Points.volume(xyz, corners[0], corners[1], corners[2], corners[3]) > 0 ? 1 : -1;
    }

    /** Returns a heavy neighbour of one end of a double bond, or −1 if that end has none or two alike. */
    private static int substituent(Topology topology, long[] colours, int end, int across) {
        return twins(topology, colours, end, across) == 2
                ? -1
                : Arrays.stream(topology.neighbours(end))
                        .filter(other -> other != across && topology.parent(other) < 0)
                        .findFirst()
                        .orElse(-1);
    }

    /** Returns 0 if an atom's heavy neighbours all differ, 1 if only ring neighbours are alike, and else 2. */
    private static int twins(Topology topology, long[] colours, int atom, int ignored) {
        int found = 0;
        for (int first : topology.neighbours(atom)) {
            for (int second : topology.neighbours(atom)) {
                boolean counts = first < second && first != ignored && second != ignored && topology.parent(first) < 0;
                if (counts && colours[first] == colours[second]) {
                    found = Math.max(found, topology.ring(atom, first) > 0 ? 1 : 2);
                }
            }
        }
        return found;
    }

    private static boolean hasPartner(Topology topology, boolean[] involved, int atom) {
        List<Integer> system = new ArrayList<>(List.of(atom));
        for (int head = 0; head < system.size(); head++) {
            for (int other : topology.neighbours(system.get(head))) {
                if (topology.ring(system.get(head), other) > 0 && !system.contains(other)) {
                    if (involved[other]) {
                        return true;
                    }
                    system.add(other);
                }
            }
        }
        return false;
    }
}
