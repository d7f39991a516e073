package dev.efm.it.engine;

import static dev.efm.testkit.internal.Operands.B;
import static dev.efm.testkit.internal.Operands.N;
import static dev.efm.testkit.internal.Operands.P;
import static dev.efm.testkit.internal.Operands.input;
import static dev.efm.testkit.internal.Operands.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.testkit.internal.Operands;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link Engine} and {@link Program} promise, beyond the value of each operator. */
@ParameterizedClass
@ValueSource(strings = {"onnx", "dl4j"})
class ProgramTest {
    private final Engine engine;
    private final Tensor x = input("x", N);
    private final Tensor y = input("y", N);

    ProgramTest(String name) {
        engine = Engines.named(name);
    }

    @Test
    void outputsMayBeInputsConstantsOrOneNodeTwice() {
        Tensor twice = x.times(2);
        Tensor picks = Tensor.indexInput("picks", Shape.of(P));
        Graph graph = new Graph(Map.of("x", x, "copy", x, "c", Tensor.scalar(7), "a", twice, "b", twice, "i", picks));
        Array fed = vector(1, 2);
        try (Program program = engine.compile(graph, Map.of())) {
            Map<String, Array> outputs = program.run(Map.of("x", fed, "picks", Array.ofIndices(new int[] {4}, 1)));
            assertThat(outputs.keySet())
                    .containsExactlyElementsOf(graph.outputs().keySet());
            assertThat(outputs.get("x").floats()).containsExactly(1, 2).isNotSameAs(fed.floats());
            assertThat(outputs.get("copy").floats()).containsExactly(1, 2);
            assertThat(outputs.get("c").floats()).containsExactly(7);
            assertThat(outputs.get("a").floats()).containsExactly(2, 4);
            assertThat(outputs.get("b").floats())
                    .containsExactly(2, 4)
                    .isNotSameAs(outputs.get("a").floats());
            assertThat(outputs.get("i").indices()).containsExactly(4);
        }
    }

    @Test
    void constantsAreFixedAtCompileTimeAndNeedNoFeeding() {
        Array weights = vector(3, 4);
        Graph graph = new Graph(Map.of("product", x.times(y)));
        try (Program program = engine.compile(graph, Map.of("y", weights, "unused", vector(0)))) {
            weights.floats()[0] = 100;
            assertThat(program.inputs()).containsExactly("x");
            assertThat(program.run(Map.of("x", vector(1, 2), "y", vector(0, 0)))
                            .get("product")
                            .floats())
                    .containsExactly(3, 8);
        }
    }

    @Test
    void onlyVariablesThatReachTheLossGetGradients() {
        Tensor z = input("z", N);
        Tensor loss = x.times(y.stopGradient())
                .times(z.greater(x))
                .times(input("data", N))
                .total();
        Graph graph = new Graph(Map.of("loss", loss, "aside", y.plus(x)));
        try (Program program = engine.differentiate(graph, "loss", Set.of("x", "y", "z", "absent"), Map.of())) {
            Map<String, Array> outputs =
                    program.run(Map.of("x", vector(1, 2), "y", vector(3, 4), "z", vector(5, 0), "data", vector(2, 2)));
            assertThat(outputs).containsOnlyKeys("loss", "aside", "gradient/x");
            assertThat(outputs.get("gradient/x").floats()).containsExactly(6, 0);
            assertThat(outputs.get("aside").floats()).containsExactly(4, 6);
        }
    }

    @Test
    void aTieInMaxOrMinSendsTheGradientToTheFirstOperandAlone() {
        Map<String, Array> outputs = gradients(x.max(y).plus(x.min(y).times(10)), vector(0, 1, 2), vector(0, 1, 3));
        assertThat(outputs.get("gradient/x").floats()).containsExactly(11, 11, 10);
        assertThat(outputs.get("gradient/y").floats()).containsExactly(0, 0, 1);
    }

    @Test
    void entriesThatTieForAMaximumShareOneGradient() {
        float[] gradient = gradients(x.maxOver(0), vector(2, 1, 2), vector(0))
                .get("gradient/x")
                .floats();
        assertThat(gradient[0] + gradient[2]).isEqualTo(1);
        assertThat(gradient[1]).isZero();
    }

    @Test
    void anInfiniteSlopeBehindAStopGradientDoesNoHarm() {
        Map<String, Array> outputs = gradients(x.times(x.sqrt().stopGradient()), vector(0, 4), vector(0));
        assertThat(outputs.get("gradient/x").floats()).containsExactly(new float[] {0, 2}, within(1e-6f));
    }

    @Test
    void softmaxesSurviveMaskedAndHugeLogits() {
        Map<String, Array> outputs =
                gradients(x.logSoftmax().plus(x.softmax()).times(y), vector(500, -1e9f, 500), vector(1, 0, 0));
        assertThat(outputs.get("loss").floats()[0]).isCloseTo((float) (0.5 + Math.log(0.5)), within(1e-6f));
        assertThat(outputs.get("gradient/x").floats()).containsExactly(new float[] {0.75f, 0, -0.75f}, within(1e-6f));
    }

    @Test
    void concurrentRunsGiveTheBitsOfLoneRuns() throws Exception {
        Tensor hidden = input("x", B, N, 8).matmul(input("w", 8, 8)).normalize().silu();
        Graph graph = new Graph(Map.of(
                "loss", hidden.matmul(hidden, false, true).softmax().square().total()));
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (Program program = engine.differentiate(graph, "loss", Set.of("w"), Map.of())) {
            List<Callable<float[]>> runs = new ArrayList<>();
            for (int i = 0; i < 24; i++) {
                Map<String, Array> inputs = Operands.draw(graph, Operands.extents(1 + i % 5, 2 + i % 7, 1), i);
                runs.add(() -> program.run(inputs).get("gradient/w").floats());
            }
            List<Future<float[]>> together = threads.invokeAll(runs);
            for (int i = 0; i < runs.size(); i++) {
                assertThat(together.get(i).get()).containsExactly(runs.get(i).call());
            }
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void aBadInputIsNamedAndLeavesTheProgramUsable() {
        Tensor picked = input("table", N, 2).gather(0, Tensor.indexInput("picks", Shape.of(P)));
        Map<String, Array> good = Map.of(
                "table", Array.of(new float[] {1, 2, 3, 4}, 2, 2),
                "picks", Array.ofIndices(new int[] {1}, 1),
                "x", vector(1, 1));
        try (Program program = engine.compile(new Graph(Map.of("out", picked.times(x.total()))), Map.of())) {
            assertRefused(program, good, "x", null, "input x is missing");
            assertRefused(program, good, "x", vector(1, 1, 1), "input x has rows = 3, but it is 2 elsewhere");
            assertRefused(program, good, "table", Array.zeros(2, 3), "must be floats[rows, 2], not floats[2, 3]");
            assertRefused(program, good, "table", Array.zeros(4), "must be floats[rows, 2], not floats[4]");
            assertRefused(program, good, "picks", vector(1), "input picks must be indices[picks], not floats[1]");
            assertRefused(program, good, "picks", Array.ofIndices(new int[] {57}, 1), "57");
            assertRefused(program, good, "picks", Array.ofIndices(new int[] {-1}, 1), "picks");
            assertThat(program.run(good).get("out").floats()).containsExactly(6, 8);
        }
    }

    @Test
    void anExtentThatNoInputHasIsRefused() {
        Graph graph = new Graph(Map.of("out", x.broadcastTo(Shape.of(B, N))));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> engine.compile(graph, Map.of()))
                .withMessageContaining("the extent 'batch' is unknown");
    }

    @Test
    void aLossMustBeAScalarOutput() {
        Graph graph = new Graph(Map.of("vector", x.square()));
        for (String loss : List.of("vector", "absent")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> engine.differentiate(graph, loss, Set.of("x"), Map.of()))
                    .withMessageContaining("loss");
        }
    }

    @Test
    void aClosedProgramRefusesToRun() {
        Program program = engine.compile(new Graph(Map.of("out", x.exp())), Map.of());
        program.close();
        program.close();
        assertThatIllegalStateException().isThrownBy(() -> program.run(Map.of("x", vector(1))));
    }

    @Test
    void differentiatingPrintsNothing() {
        PrintStream out = System.out;
        PrintStream err = System.err;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        PrintStream capture = new PrintStream(printed, true, StandardCharsets.UTF_8);
        System.setOut(capture);
        System.setErr(capture);
        try {
            gradients(x.times(y), vector(1), vector(2));
            assertThat(System.out).isSameAs(capture);
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
        assertThat(printed.toString(StandardCharsets.UTF_8)).isEmpty();
    }

    private Map<String, Array> gradients(Tensor terms, Array xs, Array ys) {
        Graph graph = new Graph(Map.of("loss", terms.total()));
        try (Program program = engine.differentiate(graph, "loss", Set.of("x", "y"), Map.of())) {
            return program.run(Map.of("x", xs, "y", ys));
        }
    }

    private static void assertRefused(
            Program program, Map<String, Array> good, String name, Array bad, String message) {
        Map<String, Array> inputs = new HashMap<>(good);
        inputs.compute(name, (key, value) -> bad);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> program.run(inputs))
                .withMessageContaining(message);
    }
}
