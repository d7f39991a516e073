package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.plugin.Interpolant;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Space;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** An interpolant's curves run from 0 to 1, and its derivatives and inverses are those of its curves. */
public abstract class InterpolantContract extends PluginContract<Interpolant> {
    private static final int POINTS = 97;
    private static final double STEP = 1e-6;
    private static final double TOLERANCE = 1e-3;

    /** Makes the test. */
    protected InterpolantContract() {}

    /** Returns the space to interpolate in. By default it holds sequences of five classes. */
    protected Space space() {
        return Space.of(Channel.classes(5), 8);
    }

    private Interpolant.Course course() {
        return plugin().course(space(), chosen());
    }

    private static double[] inside() {
        return IntStream.range(1, POINTS).mapToDouble(i -> (double) i / POINTS).toArray();
    }

    private static void checkRises(String name, DoubleUnaryOperator curve, String reason) {
        double first = curve.applyAsDouble(0);
        double last = curve.applyAsDouble(1);
        require(first == 0 && last == 1, "%s runs from %s to %s, not from 0 to 1. %s", name, first, last, reason);
        for (int i = 0; i < POINTS; i++) {
            double at = (double) i / POINTS;
            require(
                    curve.applyAsDouble((i + 1.0) / POINTS) >= curve.applyAsDouble(at),
                    "%s falls after %.3f. It must never fall.",
                    name,
                    at);
        }
    }

    static void checkFractions(Interpolant.Schedule schedule) {
        checkRises("fraction()", schedule::fraction, "Nothing is inserted before time 0, and everything by time 1.");
    }

    private static double slope(DoubleUnaryOperator curve, double at) {
        return (curve.applyAsDouble(at + STEP) - curve.applyAsDouble(at - STEP)) / (2 * STEP);
    }

    private static boolean near(double actual, double expected) {
        return Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected));
    }

    @Test
    final void theLevelRunsFromNoiseToDataAtItsStatedRate() {
        Interpolant.Course course = course();
        checkRises("level()", course::level, "An element starts as pure noise, and ends as pure data.");
        for (double local : inside()) {
            double slope = slope(course::level, local);
            require(
                    near(course.levelRate(local), slope),
                    "levelRate(%.3f) is %s, but the slope of level() there is %s. The Lagrangian and Eulerian"
                            + " objectives take it as that derivative.",
                    local,
                    course.levelRate(local),
                    slope);
        }
    }

    @Test
    final void theWarpCoversAllTimeAndThePriorHasAScale() {
        checkRises("time()", course()::time, "Steps are even in warped time, and must cover all of global time.");
        double scale = course().scale();
        require(scale > 0 && Double.isFinite(scale), "scale() is %s, which is no standard deviation.", scale);
    }

    @Test
    final void theSchedulesQuantileAndHazardFollowFromItsFraction() {
        Interpolant.Schedule schedule = course().schedule();
        checkFractions(schedule);
        for (double fraction : inside()) {
            double time = schedule.quantile(fraction);
            require(
                    near(schedule.fraction(time), fraction),
                    "quantile(%.3f) is %s, where fraction() is %s. Training draws insertion times by the one, and"
                            + " sampling inserts by the other.",
                    fraction,
                    time,
                    schedule.fraction(time));
            double hazard = slope(schedule::fraction, time) / (1 - fraction);
            require(
                    near(schedule.hazard(time), hazard),
                    "hazard(%s) is %s, but fraction() gives alpha' / (1 - alpha) = %s.",
                    time,
                    schedule.hazard(time),
                    hazard);
            require(
                    near(schedule.share(time, 1), 1) && near(schedule.share(time, time), 0),
                    "share() from %s must be 0 for a jump of no length, and 1 for a jump to the end.",
                    time);
        }
    }
}
