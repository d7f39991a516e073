package dev.efm.it.engine;

import static dev.efm.testkit.internal.Operands.B;
import static dev.efm.testkit.internal.Operands.N;
import static dev.efm.testkit.internal.Operands.input;
import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.testkit.internal.Operands;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** On ONNX Runtime with constant weights, as in sampling, a row's bits do not depend on its batch. */
class BatchIndependenceTest {
    private static final int ROWS = 23;

    static Stream<Named<Tensor>> expressions() {
        Tensor x = input("x", B, N, 37);
        Tensor row = input("x", B, 37);
        Tensor w = input("weight/w", 37, 37);
        Tensor positive = x.square().plus(0.1);
        return Stream.of(
                Named.of("exp, tanh and sigmoid", x.exp().plus(x.tanh()).plus(x.sigmoid())),
                Named.of("silu", x.silu()),
                Named.of("log", positive.log()),
                Named.of("sqrt and quotient", x.over(positive.sqrt())),
                Named.of("sin", x.times(9).sin()),
                Named.of("cos", x.times(9).cos()),
                Named.of("softmaxes", x.softmax().plus(x.logSoftmax())),
                Named.of("normalize", x.normalize()),
                Named.of(
                        "sums",
                        x.sum(2).plus(x.sum(1)).plus(x.sum(1, 2)).plus(x.sum(2).sum(1))),
                Named.of("a sum over a dynamic last axis", x.transpose(0, 2, 1).sum(-1)),
                Named.of(
                        "a dense layer", x.matmul(w).plus(input("weight/b", 37)).relu()),
                Named.of("a dense layer on one row each", row.matmul(w).plus(row.matmul(w, false, true))),
                Named.of("a layer of one unit", row.matmul(input("weight/w", 37, 1))),
                Named.of(
                        "attention",
                        x.matmul(x, false, true).times(0.2).softmax().matmul(x)));
    }

    @ParameterizedTest
    @MethodSource("expressions")
    void aRowAloneHasTheBitsThatItHasInABatch(Tensor y) {
        Graph graph = new Graph(Map.of("y", y));
        for (int elements : new int[] {1, 9}) {
            Map<String, Array> weights = Operands.draw(graph, Operands.extents(ROWS, elements, 1), 3);
            Array batch = weights.remove("x");
            try (Program program = Engines.named("onnx").compile(graph, weights)) {
                Array together = program.run(Map.of("x", batch)).get("y");
                for (int from = 0; from < ROWS; from++) {
                    for (int to : new int[] {from + 1, ROWS}) {
                        assertThat(program.run(Map.of("x", rows(batch, from, to)))
                                        .get("y")
                                        .floats())
                                .as("rows %d to %d", from, to)
                                .isEqualTo(rows(together, from, to).floats());
                    }
                }
            }
        }
    }

    private static Array rows(Array batch, int from, int to) {
        int[] shape = batch.shape();
        int width = batch.length() / shape[0];
        shape[0] = to - from;
        return Array.of(Arrays.copyOfRange(batch.floats(), from * width, to * width), shape);
    }
}
