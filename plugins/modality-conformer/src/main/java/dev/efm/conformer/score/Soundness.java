package dev.efm.conformer.score;

import dev.efm.api.data.Verdict;
import dev.efm.conformer.feature.Ideals;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Matches;
import dev.efm.conformer.structure.Points;
import dev.efm.conformer.structure.Topology;
import java.util.stream.IntStream;

/** Internal: judges a conformer with no reference at hand. */
public final class Soundness {
    /** How far a bond may be from the length that covalent radii give, which is itself out by up to 10%. */
    private static final double BOND_TOLERANCE = 0.2;

    /** The least distance in Å between atoms that are not bonded. */
    private static final double CLASH = 1.2;

    /** The widest coordinate that a record has room for, in Å. */
    private static final float FARTHEST = 9999;

    private Soundness() {}

    /** A conformer is flawed if it is another isomer than was asked for, has a broken bond, or has atoms that clash. */
    public static Verdict of(Conformer conformer) {
        float[] xyz = conformer.positions();
        if (xyz.length == 0 || !IntStream.range(0, xyz.length).allMatch(k -> Math.abs(xyz[k]) < FARTHEST)) {
            return Verdict.INVALID;
        }
        Topology topology = new Topology(conformer.molecule());
        for (int j = 1; j < topology.size(); j++) {
            for (int i = 0; i < j; i++) {
                double distance = Points.distance(xyz, i, j);
                if (topology.strength(i, j) == 0
                        ? distance < CLASH
                        : Math.abs(distance / Ideals.fromRadii(topology, i, j) - 1) > BOND_TOLERANCE) {
                    return Verdict.FLAWED;
                }
            }
        }
        return Matches.shows(topology, conformer.stereo(), topology, xyz) ? Verdict.VALID : Verdict.FLAWED;
    }

    /** Returns whether all the heavy atoms of a conformer, which must have positions, have finite ones. */
    static boolean hasSkeleton(Conformer conformer) {
        float[] xyz = conformer.requirePositions();
        return IntStream.range(0, xyz.length)
                .allMatch(k -> Float.isFinite(xyz[k]) || conformer.molecule().element(k / 3) == 1);
    }
}
