package dev.efm.conformer.feature;

import dev.efm.api.state.Pairs;
import dev.efm.conformer.structure.Stereo;
import dev.efm.conformer.structure.Topology;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** The kind of each pair of atoms, and the bounds that its distance should keep. */
final class PairTable {
    /** The upper bound of atoms more than three bonds apart. */
    private static final float UNBOUNDED = 1000;

    private static final double TORSION_SLACK = 0.15;

    private final Topology topology;
    private final Stereo stereo;
    private final int[] kinds;
    private final int[] separations;
    private final int[] paths;
    private final double[] lows;
    private final double[] highs;
    private final double[] lengths;

    /** The mean angle at each atom between each two of its neighbours, in radians. */
    private final double[][] angles;

    PairTable(Topology topology, Stereo stereo, Ideals ideals) {
        int pairs = Pairs.count(topology.size());
        this.topology = topology;
        this.stereo = stereo;
        this.kinds = new int[pairs];
        this.separations = new int[pairs];
        this.paths = new int[pairs];
        this.lows = new double[pairs];
        this.highs = new double[pairs];
        this.lengths = new double[pairs];
        this.angles = new double[topology.size()][];
        String[] types = Ideals.types(topology);
        for (int atom = 1; atom < topology.size(); atom++) {
            int[] distances = topology.distances(atom, -1);
            for (int other = 0; other < atom; other++) {
                separations[Pairs.index(other, atom)] = distances[other];
                if (distances[other] == 1) {
                    addBond(other, atom, ideals.bond(topology, types, other, atom));
                } else if (distances[other] > 3) {
                    boolean bothHeavy = topology.parent(atom) < 0 && topology.parent(other) < 0;
                    add(other, atom, Kinds.far(distances[other]), bothHeavy ? 2.4 : 1.6, UNBOUNDED);
                }
            }
        }
        for (int centre = 0; centre < topology.size(); centre++) {
            int[] around = topology.neighbours(centre);
            angles[centre] = new double[Pairs.count(around.length)];
            for (int j = 1; j < around.length; j++) {
                for (int i = 0; i < j; i++) {
                    Ideals.Spread angle = ideals.angle(topology, types, around[i], centre, around[j]);
                    angles[centre][Pairs.index(i, j)] = Math.toRadians(angle.mean());
                    addAngle(around[i], centre, around[j], angle);
                }
            }
        }
        topology.molecule().bonds().forEach(bond -> addTorsions(bond.first(), bond.second()));
    }

    int[] kinds() {
        return kinds;
    }

    float low(int pair) {
        return (float) (lows[pair] / Math.max(1, paths[pair]));
    }

    float high(int pair) {
        return (float) (highs[pair] / Math.max(1, paths[pair]));
    }

    /** Atoms that several shortest paths join get the mean of their bounds, which depends on no order of the atoms. */
    private void add(int first, int second, int kind, double low, double high) {
        int pair = Pairs.index(first, second);
        if (separations[pair] == Kinds.bonds(kind) || Kinds.bonds(kind) > 3) {
            kinds[pair] = Math.max(kinds[pair], kind);
            lows[pair] += low;
            highs[pair] += high;
            paths[pair]++;
        }
    }

    private void addBond(int first, int second, Ideals.Spread length) {
        double slack = Math.min(0.12, Math.max(0.015, 2 * length.deviation()));
        lengths[Pairs.index(first, second)] = length.mean();
        add(
                first,
                second,
                Kinds.bond(topology.strength(first, second), topology.ring(first, second)),
                length.mean() - slack,
                length.mean() + slack);
    }

    private void addAngle(int first, int centre, int second, Ideals.Spread angle) {
        double slack = Math.max(2, 2.5 * angle.deviation());
        double a = length(first, centre);
        double b = length(centre, second);
        DoubleUnaryOperator span = degrees ->
                Math.sqrt(a * a + b * b - 2 * a * b * Math.cos(Math.toRadians(Math.max(0, Math.min(180, degrees)))));
        add(
                first,
                second,
                Kinds.angle(topology.ring(first, centre, second)),
                span.applyAsDouble(angle.mean() - slack) - 0.03,
                span.applyAsDouble(angle.mean() + slack) + 0.03);
    }

    private void addTorsions(int b, int c) {
        for (int a : topology.neighbours(b)) {
            for (int d : topology.neighbours(c)) {
                if (a != c && d != b && a != d) {
                    int kind = torsionKind(a, b, c, d);
                    double along = length(b, c)
                            - length(a, b) * Math.cos(angle(a, b, c))
                            - length(c, d) * Math.cos(angle(b, c, d));
                    double outA = length(a, b) * Math.sin(angle(a, b, c));
                    double outD = length(c, d) * Math.sin(angle(b, c, d));
                    double cis = Math.sqrt(along * along + (outA - outD) * (outA - outD));
                    double trans = Math.sqrt(along * along + (outA + outD) * (outA + outD));
                    boolean isCis = kind == Kinds.CIS || kind == Kinds.RING_CIS;
                    boolean isTrans = Kinds.isPlanar(kind) && !isCis;
                    // Substituents that are cis push each other away.
                    double widest = isCis ? cis + (kind == Kinds.CIS ? 0.25 : 0) : trans;
                    add(a, d, kind, (isTrans ? trans : cis) - TORSION_SLACK, widest + TORSION_SLACK);
                }
            }
        }
    }

    private int torsionKind(int a, int b, int c, int d) {
        int ring = topology.ring(b, c);
        int strength = topology.strength(b, c);
        if (strength == Topology.SINGLE) {
            return Kinds.torsion(ring, Math.min(1, topology.unsaturation(b)) + Math.min(1, topology.unsaturation(c)));
        }
        if (ring > 0 && ring < Topology.SMALLEST_TRANS_RING && topology.degree(b) < 4 && topology.degree(c) < 4) {
            long inRing = Arrays.stream(topology.ringAtoms(b, c))
                    .filter(atom -> atom == a || atom == d)
                    .count();
            return Kinds.RING_CIS + (inRing == 1 ? 1 : 0);
        }
        for (Stereo.DoubleBond bond : stereo.doubleBonds()) {
            if (Pairs.index(bond.b(), bond.c()) == Pairs.index(b, c)) {
                return Kinds.CIS + ((bond.b() == b ? bond.isCis(a, d) : bond.isCis(d, a)) ? 0 : 1);
            }
        }
        return Kinds.EITHER;
    }

    private double length(int first, int second) {
        return lengths[Pairs.index(first, second)];
    }

    private double angle(int first, int centre, int second) {
        int[] around = topology.neighbours(centre);
        return angles[centre][Pairs.index(Arrays.binarySearch(around, first), Arrays.binarySearch(around, second))];
    }
}
