package dev.efm.runtime.internal.objective;

import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.internal.settings.FlowKeys;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Draws the times of training examples, uniformly in warped time τ. */
public final class TimeSampler {
    private static final double SHORTEST = 1e-3;
    private static final double IRREGULAR_GRIDS = 0.25;

    private final Interpolant.Course course;
    private final String objective;
    private final int finest;
    private final int coarsest;
    private final int substeps;
    private final double floor;
    private final double ceiling;
    private final double boundary;
    private final boolean uniformDifference;
    private final double[] depthWeights;

    public TimeSampler(Interpolant.Course course, Settings settings) {
        this.course = course;
        this.objective = settings.get(FlowKeys.OBJECTIVE);
        this.finest = settings.get(FlowKeys.GRID);
        this.coarsest = Math.min(finest, settings.get(FlowKeys.COARSEST));
        this.substeps = settings.get(FlowKeys.SUBSTEPS);
        this.floor = settings.get(FlowKeys.FLOOR);
        this.ceiling = settings.get(FlowKeys.CEILING);
        this.boundary = settings.get(FlowKeys.BOUNDARY);
        this.uniformDifference = settings.get(FlowKeys.PAIRS).equals("uniform-difference");
        this.depthWeights = new double[Integer.SIZE - Integer.numberOfLeadingZeros(finest)];
        Arrays.setAll(depthWeights, depth -> Math.pow(settings.get(FlowKeys.GRID_DECAY), depth));
    }

    /** Returns times with s = t, from a uniform draw. On grids, the number of steps is log-uniform. */
    public Times diagonal(double draw, RandomGenerator random) {
        double uniform = ceiling * draw;
        if (finest == 0) {
            double time = course.time(floor + (1 - floor) * uniform);
            return Times.of(0, time, time, time, time);
        }
        int steps = Math.min(finest, (int) (coarsest * Math.pow((finest + 1.0) / coarsest, random.nextDouble())));
        return onGrid(steps, (int) (uniform * steps), uniform, uniform);
    }

    /**
     * Returns times with s &lt; t, from a uniform draw that places them.
     *
     * @param range the longest jump in warped time, which annealing raises to 1
     */
    public Times jump(double uniform, double range, RandomGenerator random) {
        if (range >= 1 && random.nextDouble() < boundary) {
            return finest == 0 ? offGrid(0, 1) : onGrid(1, 0, 0, 1);
        }
        if (finest > 0) {
            return gridJump(uniform, range, random);
        }
        // The gap between two sorted uniform times has the density 2 (1 - h).
        double length = uniformDifference ? random.nextDouble() : 1 - Math.sqrt(random.nextDouble());
        length = Math.max(SHORTEST, length * range);
        double from = uniform * (1 - length);
        return offGrid(from, from + length);
    }

    /**
     * A jump is a whole step of some grid or, as often, a half, quarter, ... of a coarser grid's step. The latter are the
     * states on which the semigroup target of that step calls the network.
     */
    private Times gridJump(double uniform, double range, RandomGenerator random) {
        int jumps = 1 << depth(random);
        if (random.nextDouble() < IRREGULAR_GRIDS) {
            jumps += random.nextInt(jumps);
        }
        while (jumps * Math.max(range, SHORTEST) < 1) {
            jumps *= 2;
        }
        int steps = jumps;
        while (steps % 2 == 0 && random.nextBoolean()) {
            steps /= 2;
        }
        int jump = (int) (uniform * jumps);
        // The Lagrangian identity is a differential equation in t, and the Eulerian in s, so that time must fill the
        // step.
        double cut = (1 - SHORTEST) * random.nextDouble();
        double from = jump + (objective.equals("eulerian") ? cut : 0);
        double to = jump + 1 - (objective.equals("lagrangian") ? cut : 0);
        return onGrid(steps, jump / (jumps / steps), from / jumps, to / jumps);
    }

    private int depth(RandomGenerator random) {
        double left = random.nextDouble() * Arrays.stream(depthWeights).sum();
        int depth = 0;
        while (depth < depthWeights.length - 1 && left >= depthWeights[depth]) {
            left -= depthWeights[depth++];
        }
        return depth;
    }

    private Times onGrid(int steps, int step, double from, double to) {
        double start = course.time((double) step / steps);
        double end = course.time((step + 1.0) / steps);
        return new Times(steps, start, end, course.time(from), stops(from, to), course.time(to));
    }

    private double[] stops(double from, double to) {
        double[] stops = new double[from == to ? 0 : substeps - 1];
        Arrays.setAll(stops, i -> course.time(from + (to - from) * (i + 1) / substeps));
        return stops;
    }

    private Times offGrid(double from, double to) {
        double start = course.time(from);
        double end = course.time(Math.min(1, to));
        return new Times(0, start, end, start, stops(from, to), end);
    }
}
