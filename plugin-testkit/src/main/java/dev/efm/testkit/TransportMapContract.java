package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.network.Field;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.state.Channel;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Tensor;
import dev.efm.testkit.internal.Checks;
import dev.efm.testkit.internal.Surroundings;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A transport map's moves, targets and losses agree with each other, on the straight line from noise to data. */
public abstract class TransportMapContract extends PluginContract<TransportMap> {
    private static final double TOLERANCE = 1e-4;
    private static final Tensor NOISE = rows(0.3f, -1.2f, 0.7f, -0.4f, 0.9f, 1.6f);
    private static final Tensor CLEAN = rows(0, 1, 0, 0, 0, 1);
    private static final Tensor OUTPUT = rows(0.5f, -0.3f, 1.1f, -0.8f, 0.2f, 0.4f);
    private static final Tensor OTHER = rows(-0.6f, 0.9f, 0.1f, 1.3f, -0.5f, 0.3f);
    private static final Tensor EARLY = rows(0, 0.2f);
    private static final Tensor MIDDLE = rows(0.3f, 0.7f);
    private static final Tensor LATE = rows(0.9f, 1);
    private static final Tensor ONE = rows(1, 1);

    /** Makes the test. */
    protected TransportMapContract() {}

    /** Returns one state of two rows. */
    private static Tensor rows(float... values) {
        return Tensor.constant(Array.of(values, 1, 2, values.length / 2));
    }

    private static Tensor line(Tensor level) {
        return NOISE.times(level.complement()).plus(CLEAN.times(level));
    }

    private static Field field(Tensor from, Tensor to) {
        return new Field(line(from), from, to, ONE);
    }

    private static void checkSame(Tensor actual, Tensor expected, String rule) {
        float[] got = Surroundings.value(actual);
        float[] wanted = Surroundings.value(expected);
        require(Checks.near(got, wanted, TOLERANCE), "%s Expected %s, but got %s.", rule, wanted, got);
    }

    @Test
    final void itSuitsSomeData() {
        require(
                plugin().suits(Channel.real(3)) || plugin().suits(Channel.classes(3)),
                "suits() refuses both real vectors and classes, so no model can use this map.");
    }

    @Test
    final void aJumpOfNoLengthMovesNothing() {
        for (Tensor level : List.of(MIDDLE, ONE)) {
            checkSame(
                    plugin().move(field(level, level), plugin().predict(OUTPUT)),
                    line(level),
                    "move() must leave a row whose level does not change as it is, whatever is predicted. Given and"
                            + " finished rows stand at level 1, so guard any division by 1 - level with Field.EPSILON.");
        }
    }

    @Test
    final void aMoveFollowsTheMeanVelocity() {
        Field jump = field(EARLY, LATE);
        Tensor prediction = plugin().predict(OUTPUT);
        checkSame(
                plugin().move(jump, prediction),
                jump.values().plus(LATE.minus(EARLY).times(plugin().velocity(jump, prediction))),
                "move() must be x + (to - from) velocity().");
    }

    @Test
    final void theDiagonalTargetLeadsAlongTheInterpolant() {
        checkSame(
                plugin().move(field(EARLY, LATE), plugin().diagonalTarget(NOISE, CLEAN)),
                line(LATE),
                "A network that predicted diagonalTarget() exactly must move along (1 - level) noise + level data.");
    }

    @Test
    final void theSemigroupTargetLandsWhereTwoJumpsDo() {
        TransportMap map = plugin();
        Field first = field(EARLY, MIDDLE);
        Field second = new Field(map.move(first, map.predict(OUTPUT)), MIDDLE, LATE, ONE);
        checkSame(
                map.move(field(EARLY, LATE), map.compose(first, map.predict(OUTPUT), second, map.predict(OTHER))),
                map.move(second, map.predict(OTHER)),
                "One jump by compose() must land where its two halves do. Weigh each by the ground that it covers.");
    }

    @Test
    final void theLossIsLeastAtItsTarget() {
        TransportMap map = plugin();
        Tensor loss = map.loss(OUTPUT, map.predict(OUTPUT));
        require(
                loss.shape().equals(ONE.shape()),
                "loss() must give [B, R, 1], one for each row, not %s.",
                loss.shape());
        for (double off : new double[] {-0.1, 0.1}) {
            checkSame(
                    map.loss(OUTPUT.plus(OTHER.times(off)), map.predict(OUTPUT)).greater(loss),
                    ONE,
                    "loss(output, target) must be least where predict(output) is the target.");
        }
        checkSame(
                map.diagonalLoss(OUTPUT, NOISE, CLEAN),
                map.loss(OUTPUT, map.diagonalTarget(NOISE, CLEAN)),
                "diagonalLoss() must be the loss against diagonalTarget().");
    }

    @Test
    final void theExactFlowMapOfOnePointSatisfiesBothIdentities() {
        TransportMap map = plugin();
        Field jump = field(EARLY, MIDDLE);
        Tensor exact = map.diagonalTarget(NOISE, CLEAN);
        Tensor still = exact.times(0);
        String rule = " must ask for no change when the prediction is the diagonal's, and constant in time.";
        checkSame(map.lagrangianTarget(jump, exact, ONE, still, exact), exact, "lagrangianTarget()" + rule);
        checkSame(map.eulerianTarget(jump, exact, ONE, still, exact), exact, "eulerianTarget()" + rule);
    }
}
