package dev.efm.it.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.derivative.ForwardMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operator on both engines, against {@link Reference} and its central differences. */
class OperatorTest {
    /** One program serves all of these. Extents of 1 take other paths through native code. */
    private static final List<Map<String, Integer>> EXTENTS = List.of(
            Engines.extents(2, 4, 5), Engines.extents(1, 3, 1), Engines.extents(3, 1, 2), Engines.extents(1, 1, 1));

    private static final double STEP = 1e-4;
    private static final String DIRECTION = "direction/";

    static Stream<Arguments> cases() {
        return Stream.of("onnx", "dl4j")
                .flatMap(engine -> Expressions.all().entrySet().stream()
                        .map(entry -> Arguments.of(engine, Named.of(entry.getKey(), entry.getValue()))));
    }

    @Test
    void theExpressionsUseEveryOperator() {
        assertThat(Graph.sorted(Expressions.all().values()).stream().map(Tensor::op))
                .contains(Op.values());
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("cases")
    void valuesFollowTheDefinitionsAndTangentsTheirDifferences(String engine, Tensor y) {
        Graph graph = new Graph(new TreeMap<>(Map.of("value", y, "tangent", tangent(y))));
        try (Program program = Engines.named(engine).compile(graph, Map.of())) {
            for (Map<String, Integer> extents : EXTENTS) {
                Map<String, Array> inputs = Engines.draw(graph, extents, 1);
                Reference point = new Reference(inputs, extents);
                Map<String, Array> outputs = program.run(inputs);
                assertThat(outputs.get("value").shape()).isEqualTo(y.shape().resolve(extents));
                assertClose(outputs.get("value"), point.value(y), "value at " + extents);
                assertClose(
                        outputs.get("tangent"),
                        difference(point, direction(inputs), at -> at.value(y)),
                        "tangent at " + extents);
            }
        }
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("cases")
    void gradientsMatchDifferences(String engine, Tensor y) {
        Tensor loss = weighted(y);
        assertGradients(engine, loss, y, (point, inputs) -> point.value(loss));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("cases")
    void gradientsOfTangentsMatchSecondDifferences(String engine, Tensor y) {
        Tensor loss = weighted(y);
        Tensor both = loss.plus(weighted(tangent(y)));
        assertGradients(engine, both, y, (point, inputs) ->
                new double[] {point.value(loss)[0] + difference(point, direction(inputs), at -> at.value(loss))[0]});
    }

    private static void assertGradients(
            String engine, Tensor loss, Tensor y, BiFunction<Reference, Map<String, Array>, double[]> expectedLoss) {
        Graph graph = new Graph(Map.of("loss", loss));
        Set<String> variables = floatInputs(y).map(Tensor::name).collect(Collectors.toSet());
        try (Program program = Engines.named(engine).differentiate(graph, "loss", variables, Map.of())) {
            for (Map<String, Integer> extents : EXTENTS) {
                Map<String, Array> inputs = Engines.draw(graph, extents, 2);
                Reference point = new Reference(inputs, extents);
                Map<String, Array> outputs = program.run(inputs);
                assertClose(outputs.get("loss"), expectedLoss.apply(point, inputs), "loss at " + extents);
                for (String name : variables) {
                    Array variable = inputs.get(name);
                    double[] expected = new double[variable.length()];
                    for (int i = 0; i < expected.length; i++) {
                        double[] unit = new double[expected.length];
                        unit[i] = 1;
                        expected[i] = difference(point, Map.of(name, unit), at -> expectedLoss.apply(at, inputs))[0];
                    }
                    Array gradient = outputs.getOrDefault(Program.GRADIENT + name, Array.zeros(variable.shape()));
                    assertThat(gradient.shape()).isEqualTo(variable.shape());
                    assertClose(gradient, expected, "gradient of " + name + " at " + extents);
                }
            }
        }
    }

    /** Unequal weights, so that a gradient in the wrong place shows. */
    private static Tensor weighted(Tensor y) {
        return y.times(Tensor.input("weights", y.shape())).total();
    }

    private static Stream<Tensor> floatInputs(Tensor y) {
        return new Graph(Map.of("y", y)).inputs().values().stream().filter(input -> !input.isIndices());
    }

    private static Tensor tangent(Tensor y) {
        Map<Tensor, Tensor> seeds = floatInputs(y)
                .collect(Collectors.toMap(
                        input -> input, input -> Tensor.input(DIRECTION + input.name(), input.shape())));
        return ForwardMode.tangents(List.of(y), seeds).get(0);
    }

    private static Map<String, double[]> direction(Map<String, Array> inputs) {
        return inputs.keySet().stream()
                .filter(name -> name.startsWith(DIRECTION))
                .collect(Collectors.toMap(
                        name -> name.substring(DIRECTION.length()), name -> Reference.doubles(inputs.get(name))));
    }

    private static double[] difference(
            Reference point, Map<String, double[]> direction, Function<Reference, double[]> f) {
        double[] ahead = f.apply(point.moved(direction, STEP));
        double[] behind = f.apply(point.moved(direction, -STEP));
        return IntStream.range(0, ahead.length)
                .mapToDouble(i -> (ahead[i] - behind[i]) / (2 * STEP))
                .toArray();
    }

    private static void assertClose(Array actual, double[] expected, String what) {
        double scale = Math.max(1, Arrays.stream(expected).map(Math::abs).max().orElseThrow());
        assertThat(Reference.doubles(actual)).as(what).containsExactly(expected, within(3e-5 * scale));
    }
}
