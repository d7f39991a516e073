package dev.efm.api.tensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class TensorTest {
    private static final Dim B = Dim.named("b");
    private static final Dim N = Dim.named("n");

    private final Tensor x = floats(B, N, 4);
    private final Tensor picks = Tensor.indexInput("picks", Shape.of(N, 2));

    @Test
    void broadcastingAlignsTheLastAxes() {
        assertThat(floats(B, 1, 4).plus(floats(N, 1)).shape()).isEqualTo(Shape.of(B, N, 4));
    }

    @Test
    void aDynamicAxisBroadcastsOnlyWithItselfOrOne() {
        assertRefused(() -> x.plus(floats(B, 4)), "cannot broadcast [b, n, 4] with [b, 4]: n is not b");
        assertRefused(() -> x.times(floats(3, 4)), "n is not 3");
        assertRefused(() -> x.broadcastTo(Shape.of(B, 1, 4)), "cannot broadcast [b, n, 4] to [b, 1, 4]");
    }

    @Test
    void aProductSharesAMatrixOrPairsEqualLeadingAxes() {
        assertThat(x.matmul(floats(5, 4), false, true).shape()).isEqualTo(Shape.of(B, N, 5));
        assertThat(x.matmul(x, true, false).shape()).isEqualTo(Shape.of(B, 4, 4));
        assertRefused(() -> x.matmul(floats(5, 4)), "cannot multiply [b, n, 4] by [5, 4]");
        assertRefused(() -> x.matmul(floats(1, 4, 4)), "cannot multiply");
        assertRefused(() -> x.matmul(floats(N, 4), true, false), "[b, n, 4] transposed by [n, 4]");
        assertRefused(() -> x.matmul(floats(4)), "cannot multiply");
    }

    @Test
    void aReshapeKeepsTheCountWhateverTheDynamicExtentsAre() {
        assertThat(x.reshape(N.times(B).times(Dim.of(2)), 2).shape()).hasToString("[2*b*n, 2]");
        assertRefused(() -> x.reshape(B, B, 4), "cannot reshape [b, n, 4] to [b, b, 4]");
        assertRefused(() -> x.reshape(B, N, 2), "cannot reshape");
    }

    @Test
    void reductionsKeepTheirAxes() {
        assertThat(x.sum(-1, 0).shape()).isEqualTo(Shape.of(1, N, 1));
        assertThat(x.maxOver(1).shape()).isEqualTo(Shape.of(B, 1, 4));
        assertThat(x.total().rank()).isZero();
        assertRefused(() -> x.sum(3), "[b, n, 4] has no axis 3");
        assertRefused(() -> x.maxOver(-4), "has no axis -4");
    }

    @Test
    void aTransposeNamesEachAxisOnce() {
        assertThat(x.transpose(2, 0, 1).shape()).isEqualTo(Shape.of(4, B, N));
        assertRefused(() -> x.transpose(0, 1), "is not an order of the axes");
        assertRefused(() -> x.transpose(0, 2, -1), "is not an order of the axes");
    }

    @Test
    void slicesJoinsAndNormalisationNeedAFixedAxis() {
        assertRefused(() -> x.slice(1, 0, 1), "the axis n is dynamic");
        assertRefused(() -> Tensor.concat(0, x, x), "the axis b is dynamic");
        assertRefused(() -> floats(B, N).normalize(), "the axis n is dynamic");
    }

    @Test
    void aSliceIsInsideItsAxisAndNotEmpty() {
        assertRefused(() -> x.slice(-1, 2, 5), "cannot take 2..5");
        assertRefused(() -> x.slice(-1, 2, 2), "cannot take 2..2");
        assertRefused(() -> x.slice(-1, -1, 2), "cannot take -1..2");
    }

    @Test
    void joinedTensorsAgreeOnTheirOtherAxes() {
        assertThat(Tensor.concat(-1, x, floats(B, N, 1)).shape()).isEqualTo(Shape.of(B, N, 5));
        assertRefused(() -> Tensor.concat(-1, x, floats(B, 1, 4)), "cannot join [b, n, 4] and [b, 1, 4]");
        assertRefused(() -> Tensor.concat(-1, x, floats(N, 4)), "cannot join");
    }

    @Test
    void theAxesOfIndicesReplaceTheGatheredOne() {
        assertThat(x.gather(1, picks).shape()).isEqualTo(Shape.of(B, N, 2, 4));
        assertThat(picks.oneHot(B).shape()).isEqualTo(Shape.of(N, 2, B));
    }

    @Test
    void indicesAndFloatsDoNotMix() {
        assertRefused(() -> picks.plus(1), "ADD needs floats, not picks indices [n, 2]");
        assertRefused(() -> x.gather(0, x), "GATHER needs indices");
        assertRefused(() -> x.oneHot(N), "ONE_HOT needs indices");
    }

    @Test
    void operandsAreReplacedOnlyByOnesOfTheSameShape() {
        assertRefused(() -> x.exp().withInputs(List.of(floats(B))), "cannot replace");
    }

    @Test
    void inputsOfOneNameNeedOneShape() {
        assertRefused(() -> new Graph(Map.of("sum", x.plus(floats(4)))).inputs(), "two inputs share a name");
    }

    @Test
    void anAxisIsAPositiveIntOrADim() {
        assertRefused(() -> Shape.of(0), "at least 1");
        assertRefused(() -> Shape.of("n"), "an axis is a Dim or an int");
    }

    @Test
    void anArrayFillsItsShapeExactly() {
        assertRefused(() -> Array.of(new float[5], 2, 3), "5 values do not fill the shape [2, 3]");
        assertRefused(() -> Array.of(new float[1], -1, -1), "do not fill");
    }

    private static Tensor floats(Object... axes) {
        return Tensor.input("x", Shape.of(axes));
    }

    private static void assertRefused(ThrowingCallable mistake, String message) {
        assertThatThrownBy(mistake).isInstanceOf(IllegalArgumentException.class).hasMessageContaining(message);
    }
}
