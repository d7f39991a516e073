package dev.efm.conformer;

import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.conformer.feature.Features;
import dev.efm.conformer.structure.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The connected pieces of a datum. Each is generated around its own centre, unaware of the others. */
final class Fragments {
    /** The space between two fragments along x, in Å: a van der Waals contact. */
    private static final double GAP = 3.5;

    private final List<int[]> atoms = new ArrayList<>();
    private final List<int[]> heavy = new ArrayList<>();

    Fragments(Datum datum) {
        int[] fragments = Features.rows(datum, Features.FRAGMENT).indices();
        int[] parents = Features.rows(datum, Condition.PARENT).indices();
        int count = Arrays.stream(fragments).max().orElse(-1) + 1;
        for (int fragment = 0; fragment < count; fragment++) {
            int wanted = fragment;
            int[] members = IntStream.range(0, fragments.length)
                    .filter(atom -> fragments[atom] == wanted)
                    .toArray();
            atoms.add(members);
            heavy.add(Arrays.stream(members).filter(atom -> parents[atom] == 0).toArray());
        }
    }

    /** Returns the heavy atoms of each fragment. */
    List<int[]> heavy() {
        return heavy;
    }

    /** Moves each fragment so that the mean of its heavy atoms is the origin. */
    void centre(float[] xyz) {
        for (int fragment = 0; fragment < atoms.size(); fragment++) {
            Points.shift(xyz, atoms.get(fragment), Points.centre(xyz, heavy.get(fragment)), -1);
        }
    }

    /** Sets centred fragments side by side, and centres the whole. */
    void layOut(float[] xyz) {
        if (atoms.size() < 2) {
            return;
        }
        double edge = 0;
        for (int[] members : atoms) {
            DoubleSummaryStatistics extent =
                    Arrays.stream(members).mapToDouble(atom -> xyz[3 * atom]).summaryStatistics();
            Points.shift(xyz, members, new double[] {1, 0, 0}, edge - extent.getMin());
            edge += extent.getMax() - extent.getMin() + GAP;
        }
        int[] allHeavy = heavy.stream().flatMapToInt(Arrays::stream).toArray();
        Points.shift(xyz, IntStream.range(0, xyz.length / 3).toArray(), Points.centre(xyz, allHeavy), -1);
    }
}
