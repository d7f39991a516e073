package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.derivative.ForwardMode;
import dev.efm.testkit.internal.Expressions;
import dev.efm.testkit.internal.Operands;
import dev.efm.testkit.internal.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operator, in each form that an engine may treat apart, against its definition in double precision. */
public abstract class EngineContract extends PluginContract<Engine> {
    /** One program serves all of these. Extents of 1 take other paths through native code. */
    private static final List<Map<String, Integer>> EXTENTS = List.of(
            Operands.extents(2, 4, 5), Operands.extents(1, 3, 1), Operands.extents(3, 1, 2), Operands.extents(1, 1, 1));

    private static final double STEP = 1e-4;
    private static final String DIRECTION = "direction/";

    /** Makes the test. */
    protected EngineContract() {}

    /** Returns the device to run on. By default it is the processor. */
    protected Device device() {
        return Device.CPU;
    }

    private Engine engine() {
        return device().gpu().isPresent() ? plugin().on(device()) : plugin();
    }

    static Stream<Named<Tensor>> cases() {
        return Expressions.all().entrySet().stream().map(entry -> Named.of(entry.getKey(), entry.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    final void valuesFollowTheDefinitionsAndTangentsTheirDifferences(Tensor y) {
        Graph graph = new Graph(new TreeMap<>(Map.of("value", y, "tangent", tangent(y))));
        try (Program program = engine().compile(graph, Map.of())) {
            for (Map<String, Integer> extents : EXTENTS) {
                Map<String, Array> inputs = Operands.draw(graph, extents, 1);
                Reference point = new Reference(inputs, extents);
                Map<String, Array> outputs = program.run(inputs);
                assertShape(outputs.get("value"), y.shape().resolve(extents), "value");
                assertClose(outputs.get("value"), point.value(y), "value at " + extents);
                assertClose(
                        outputs.get("tangent"),
                        difference(point, direction(inputs), at -> at.value(y)),
                        "tangent at " + extents);
            }
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    final void gradientsMatchDifferences(Tensor y) {
        Tensor loss = weighted(y);
        assertGradients(loss, y, (point, inputs) -> point.value(loss));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    final void gradientsOfTangentsMatchSecondDifferences(Tensor y) {
        Tensor loss = weighted(y);
        Tensor both = loss.plus(weighted(tangent(y)));
        assertGradients(both, y, (point, inputs) ->
                new double[] {point.value(loss)[0] + difference(point, direction(inputs), at -> at.value(loss))[0]});
    }

    private void assertGradients(
            Tensor loss, Tensor y, BiFunction<Reference, Map<String, Array>, double[]> expectedLoss) {
        Graph graph = new Graph(Map.of("loss", loss));
        Set<String> variables = floatInputs(y).map(Tensor::name).collect(Collectors.toSet());
        try (Program program = engine().differentiate(graph, "loss", variables, Map.of())) {
            for (Map<String, Integer> extents : EXTENTS) {
                Map<String, Array> inputs = Operands.draw(graph, extents, 2);
                Reference point = new Reference(inputs, extents);
                Map<String, Array> outputs = program.run(inputs);
                assertClose(outputs.get("loss"), expectedLoss.apply(point, inputs), "loss at " + extents);
                for (String name : variables) {
                    Array variable = Objects.requireNonNull(inputs.get(name));
                    double[] expected = new double[variable.length()];
                    for (int i = 0; i < expected.length; i++) {
                        double[] unit = new double[expected.length];
                        unit[i] = 1;
                        expected[i] = difference(point, Map.of(name, unit), at -> expectedLoss.apply(at, inputs))[0];
                    }
                    Array gradient = outputs.getOrDefault(Program.GRADIENT + name, Array.zeros(variable.shape()));
                    assertShape(gradient, variable.shape(), "gradient of " + name);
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
                        name -> name.substring(DIRECTION.length()),
                        name -> Reference.doubles(Objects.requireNonNull(inputs.get(name)))));
    }

    private static double[] difference(
            Reference point, Map<String, double[]> direction, Function<Reference, double[]> f) {
        double[] ahead = f.apply(point.moved(direction, STEP));
        double[] behind = f.apply(point.moved(direction, -STEP));
        return IntStream.range(0, ahead.length)
                .mapToDouble(i -> (ahead[i] - behind[i]) / (2 * STEP))
                .toArray();
    }

    private static void assertShape(@Nullable Array actual, int[] expected, String what) {
        require(
                actual != null && Arrays.equals(actual.shape(), expected),
                "The %s must have the shape %s, but is %s.",
                what,
                expected,
                String.valueOf(actual));
    }

    private static void assertClose(@Nullable Array actual, double[] expected, String what) {
        double scale = Math.max(1, Arrays.stream(expected).map(Math::abs).max().orElseThrow());
        double[] got = actual == null ? new double[0] : Reference.doubles(actual);
        require(
                got.length == expected.length
                        && IntStream.range(0, got.length).allMatch(i -> Math.abs(got[i] - expected[i]) <= 3e-5 * scale),
                "The %s is %s, but the definitions in Op give %s.",
                what,
                got,
                expected);
    }
}
