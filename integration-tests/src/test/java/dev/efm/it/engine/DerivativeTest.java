package dev.efm.it.engine;

import static dev.efm.testkit.internal.Operands.N;
import static dev.efm.testkit.internal.Operands.input;
import static dev.efm.testkit.internal.Operands.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.derivative.ForwardMode;
import dev.efm.sdk.derivative.ReverseMode;
import dev.efm.testkit.internal.Operands;
import dev.efm.testkit.internal.Reference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The transforms themselves, evaluated without an engine. */
class DerivativeTest {
    private final Tensor x = input("x", N);
    private final Tensor d = input("d", N);
    private final Reference point =
            new Reference(Map.of("x", vector(1, 2), "d", vector(10, 100)), Operands.extents(1, 2, 1));

    @Test
    void aSeededInnerNodeIsALeaf() {
        Tensor inner = x.times(3);
        Tensor tangent = ForwardMode.tangents(List.of(inner.square()), Map.of(inner, d, x, x))
                .get(0);
        assertThat(point.value(tangent)).containsExactly(2 * 3 * 10, 2 * 6 * 100);
    }

    @Test
    void anOutputThatNoSeedReachesHasZerosOfItsShape() {
        Tensor tangent = ForwardMode.tangents(List.of(d.exp()), Map.of(x, d)).get(0);
        assertThat(point.value(tangent)).containsExactly(0, 0);
        assertThat(Graph.sorted(List.of(tangent))).noneMatch(node -> node.op() == Op.EXP);
    }

    @Test
    void aSeedOfAnotherShapeIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ForwardMode.tangents(List.of(x), Map.of(x, Tensor.scalar(1))))
                .withMessageContaining("cannot be the tangent of x");
    }

    @Test
    void aGradientCanBeDifferentiatedAgain() {
        Tensor slope =
                ReverseMode.gradients(x.square().times(x).total(), Set.of("x")).get("x");
        Tensor curvature = ReverseMode.gradients(slope.total(), Set.of("x")).get("x");
        assertThat(point.value(curvature)).containsExactly(6, 12);
    }

    @Test
    void aChainOfThousandsOfNodesNeedsNoDeepStack() {
        Tensor sum = x;
        for (int i = 0; i < 5000; i++) {
            sum = sum.plus(x);
        }
        Tensor gradient =
                ReverseMode.gradients(sum.times(d).total(), Set.of("x")).get("x");
        Graph.sorted(List.of(gradient)).forEach(point::value);
        assertThat(point.value(gradient)).containsExactly(50_010, 500_100);
    }
}
