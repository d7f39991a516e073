package dev.efm.points;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The energy distance 2 E|X − Y| − E|X − X′| − E|Y − Y′| between two clouds, which is 0 only for equal laws. */
final class EnergyDistance {
    private static final int MOST_POINTS = 3000;

    private EnergyDistance() {}

    /** Returns the distance between the sets' pooled points, in the reference's standard deviations. */
    static double ofPoints(List<PointSet> samples, List<PointSet> reference) {
        Scaling scaling = Scaling.learn(reference, 0);
        return between(pool(samples, scaling, false), pool(reference, scaling, false));
    }

    /** Returns the same for the moves from each point to the next, which shows whether points belong together. */
    static double ofMoves(List<PointSet> samples, List<PointSet> reference) {
        Scaling scaling = Scaling.learn(reference, 0);
        return between(pool(samples, scaling, true), pool(reference, scaling, true));
    }

    /** Takes evenly spaced vectors from a large pool, since the cost is quadratic. */
    private static List<double[]> pool(List<PointSet> sets, Scaling scaling, boolean moves) {
        int width = scaling.columns().size();
        List<double[]> pool = new ArrayList<>();
        for (PointSet set : sets) {
            float[] values = scaling.standardise(set).floats();
            for (int start = moves ? width : 0; start < values.length; start += width) {
                pool.add(IntStream.range(start, start + width)
                        .mapToDouble(i -> values[i] - (moves ? values[i - width] : 0))
                        .toArray());
            }
        }
        int kept = Math.min(MOST_POINTS, pool.size());
        return IntStream.range(0, kept)
                .mapToObj(i -> pool.get((int) ((long) i * pool.size() / kept)))
                .toList();
    }

    private static double between(List<double[]> x, List<double[]> y) {
        return 2 * meanDistance(x, y) - meanDistance(x, x) - meanDistance(y, y);
    }

    private static double meanDistance(List<double[]> x, List<double[]> y) {
        double sum = 0;
        for (double[] a : x) {
            for (double[] b : y) {
                double square = 0;
                for (int i = 0; i < a.length; i++) {
                    square += (a[i] - b[i]) * (a[i] - b[i]);
                }
                sum += Math.sqrt(square);
            }
        }
        return sum / x.size() / y.size();
    }
}
