package dev.efm.engine.onnx;

import static dev.efm.engine.onnx.Fields.child;
import static dev.efm.engine.onnx.Fields.entries;
import static dev.efm.engine.onnx.Fields.number;
import static dev.efm.engine.onnx.Fields.parse;
import static dev.efm.engine.onnx.Fields.text;
import static dev.efm.engine.onnx.Fields.without;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnsafeByteOperations;
import dev.efm.api.tensor.Array;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a model's large products by constant matrices to run in 8-bit integers. Each column of a matrix has a scale
 * of its own. So has each row of the input, because one scale for a batch would make a sample depend on its neighbours.
 */
final class Int8Products {
    private static final String DOMAIN = "com.microsoft";

    /** Below this many weights, rounding the input costs more than the product saves. */
    private static final int FEWEST_WEIGHTS = 16_000;

    /** Longer rows are probabilities over a vocabulary, most of which would round to zero. */
    private static final int LONGEST_ROW = 4096;

    /** Processors without VNNI add two products in 16 bits, which 2 · 255 · 63 fits. */
    private static final int LARGEST_WEIGHT = 63;

    private static final int LARGEST_INPUT = 127;
    private static final int INPUT_ZERO = 128;
    /** Keeps the scale of a row or column of zeros from being zero. */
    private static final float TINY = 1e-12f;

    private final Message graph = new Message();
    private final Set<String> made = new HashSet<>();

    private Int8Products() {}

    static byte[] rewrite(byte[] bytes, Map<String, Array> constants) {
        UnknownFieldSet model = parse(UnsafeByteOperations.unsafeWrap(bytes));
        UnknownFieldSet original = child(model, Schema.MODEL_GRAPH);
        Int8Products products = new Int8Products();
        for (ByteString entry : entries(original, Schema.GRAPH_NODE)) {
            UnknownFieldSet node = parse(entry);
            List<String> inputs = entries(node, Schema.NODE_INPUT).stream()
                    .map(ByteString::toStringUtf8)
                    .toList();
            Array matrix = isPlainProduct(node) && inputs.size() > 1 ? constants.get(inputs.get(1)) : null;
            if (matrix != null && isWorthIt(matrix)) {
                products.multiply(
                        inputs.get(0),
                        matrix,
                        inputs.size() > 2 ? inputs.get(2) : null,
                        text(node, Schema.NODE_OUTPUT));
            } else {
                products.graph.add(Schema.GRAPH_NODE, entry);
            }
        }
        Message additions = new Message()
                .add(Schema.MODEL_GRAPH, without(original, Schema.GRAPH_NODE).concat(products.graph.toBytes()))
                .add(
                        Schema.MODEL_OPSET,
                        new Message().add(Schema.OPSET_DOMAIN, DOMAIN).add(Schema.OPSET_NUMBER, 1));
        return without(model, Schema.MODEL_GRAPH).concat(additions.toBytes()).toByteArray();
    }

    /** A Gemm that neither transposes nor scales. */
    private static boolean isPlainProduct(UnknownFieldSet node) {
        return text(node, Schema.NODE_OPERATOR).equals("Gemm")
                && entries(node, Schema.NODE_ATTRIBUTE).stream()
                        .allMatch(attribute -> number(parse(attribute), Schema.ATTRIBUTE_INT, 1) == 0);
    }

    private static boolean isWorthIt(Array matrix) {
        return matrix.shape().length == 2 && matrix.length() >= FEWEST_WEIGHTS && matrix.extent(0) <= LONGEST_ROW;
    }

    private void multiply(String x, Array matrix, @Nullable String addend, String output) {
        int columns = matrix.extent(1);
        float[] weights = matrix.floats();
        float[] scales = new float[columns];
        for (int i = 0; i < weights.length; i++) {
            scales[i % columns] = Math.max(scales[i % columns], Math.max(TINY, Math.abs(weights[i])) / LARGEST_WEIGHT);
        }
        byte[] rounded = new byte[weights.length];
        for (int i = 0; i < weights.length; i++) {
            rounded[i] = (byte) Math.round(weights[i] / scales[i % columns]);
        }
        String rowScales = rowScales(x);
        List<String> operands = List.of(
                roundRows(x, rowScales),
                constant(output + "/weights", Schema.tensor(rounded, Schema.INT8, matrix.shape())),
                rowScales,
                constant(output + "/scales", Schema.tensor(Array.of(scales, columns), Schema.FLOAT)),
                constant("zero", Schema.tensor(new byte[] {(byte) INPUT_ZERO}, Schema.UINT8)));
        // The operator would add its own bias before it scales the rows.
        String product = addend == null ? output : name(output + "/product");
        graph.add(
                Schema.GRAPH_NODE,
                Schema.node("MatMulIntegerToFloat", Map.of(), operands, product).add(Schema.NODE_DOMAIN, DOMAIN));
        if (addend != null) {
            graph.add(Schema.GRAPH_NODE, Schema.node("Add", Map.of(), List.of(product, addend), output));
        }
    }

    /** [rows, 1]: each row's largest magnitude, over {@link #LARGEST_INPUT}. */
    private String rowScales(String x) {
        Map<String, ?> alongRows = Map.of("axes", List.of(1));
        String least = node("Neg", Map.of(), node("ReduceMin", alongRows, x));
        String largest = node("Max", Map.of(), node("ReduceMax", alongRows, x), least, scalar(TINY));
        return node("Div", Map.of(), largest, scalar(LARGEST_INPUT));
    }

    private String roundRows(String x, String rowScales) {
        String flat = constant("flat", Schema.tensor(Array.ofIndices(new int[] {-1}, 1), Schema.INT64));
        String scales = node("Reshape", Map.of(), rowScales, flat);
        String zeros = node("Expand", Map.of(), scalar(INPUT_ZERO), node("Shape", Map.of(), scales));
        return node("QuantizeLinear", Map.of("axis", 0), x, scales, node("Cast", Map.of("to", Schema.UINT8), zeros));
    }

    /** A value is named for what makes it, so two products of one input round it once. */
    private String node(String operator, Map<String, ?> attributes, String... inputs) {
        String output = name(operator + List.of(inputs));
        if (made.add(output)) {
            graph.add(Schema.GRAPH_NODE, Schema.node(operator, attributes, List.of(inputs), output));
        }
        return output;
    }

    private String scalar(float value) {
        return constant(Float.toString(value), Schema.tensor(Array.of(new float[] {value}), Schema.FLOAT));
    }

    private String constant(String key, ByteString tensor) {
        String name = name(key);
        if (made.add(name)) {
            graph.add(Schema.GRAPH_INITIALIZER, Schema.named(tensor, name));
        }
        return name;
    }

    private static String name(String key) {
        return "~int8/" + key;
    }
}
