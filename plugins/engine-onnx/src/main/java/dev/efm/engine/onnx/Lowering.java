package dev.efm.engine.onnx;

import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.derivative.Normalization;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates a tensor graph to standard ONNX operators. */
final class Lowering {
    private static final int VECTOR_FLOATS = 8;

    private final ModelWriter model = new ModelWriter();
    private final Map<Tensor, String> values = new HashMap<>();
    private final Map<Tensor, Integer> uses = new HashMap<>();
    private final Shapes shapes;
    private final Sums sums;
    private final Broadcasts broadcasts;

    private Lowering(Collection<Tensor> inputs) {
        shapes = new Shapes(model, inputs);
        sums = new Sums(model, shapes);
        broadcasts = new Broadcasts(model, shapes);
    }

    static byte[] write(Graph graph) {
        Map<String, Tensor> inputs = graph.inputs();
        Lowering lowering = new Lowering(inputs.values());
        List<Tensor> nodes = graph.nodes();
        Stream.concat(graph.outputs().values().stream(), nodes.stream().flatMap(node -> node.inputs().stream()))
                .forEach(operand -> lowering.uses.merge(operand, 1, Integer::sum));
        // In this order, value() never recurses deeply.
        nodes.forEach(lowering::value);
        return lowering.model.write(inputs, graph.outputs(), lowering::value);
    }

    private String value(Tensor node) {
        String value = values.get(node);
        if (value == null) {
            value = lower(node);
            values.put(node, value);
        }
        return value;
    }

    private String lower(Tensor node) {
        List<Integer> attributes = node.attributes();
        return switch (node.op()) {
            case INPUT -> node.name();
            case CONSTANT -> model.constant(node.value());
            case ADD -> add(node);
            case SUB -> binary("Sub", node);
            case MUL -> binary("Mul", node);
            case DIV -> binary("Div", node);
            case MAX -> binary("Max", node);
            case MIN -> binary("Min", node);
            case GREATER -> greater(node);
            case EXP -> alongRows(node, x -> exp(x[0]));
            case LOG -> inWholeVectors("Log", node);
            case SQRT -> alongRows(node, x -> model.node("Sqrt", x));
            case SIN -> inWholeVectors("Sin", node);
            case COS -> inWholeVectors("Cos", node);
            case TANH -> alongRows(node, x -> model.node("Tanh", x));
            case SIGMOID -> alongRows(node, x -> model.node("Sigmoid", x));
            case RELU -> alongRows(node, x -> model.node("Relu", x));
            case SOFTMAX -> alongRows(node, x -> flush(model.node("Softmax", x)));
            case LOG_SOFTMAX -> alongRows(node, x -> model.node("LogSoftmax", x));
            case MATMUL -> second(node).rank() == 2 ? gemm(node, null) : batchedProduct(node);
            case SUM -> sums.over(value(first(node)), first(node).shape(), attributes);
            case REDUCE_MAX -> apply("ReduceMax", Map.of("axes", attributes), node);
            case NORMALIZE -> value(Normalization.expanded(first(node)));
            case RESHAPE -> shapes.reshape(value(first(node)), first(node).shape(), node.shape());
            case TRANSPOSE ->
                node.rank() < 2 ? value(first(node)) : apply("Transpose", Map.of("perm", attributes), node);
            case BROADCAST -> broadcasts.fill(operand(first(node)), node.shape());
            case CONCAT -> onAxis(node, (axis, x) -> model.node("Concat", Map.of("axis", axis), x));
            case SLICE ->
                onAxis(
                        node,
                        (axis, x) -> model.node(
                                "Slice",
                                x[0],
                                model.integers(attributes.get(1)),
                                model.integers(attributes.get(2)),
                                model.integers(axis)));
            case GATHER -> apply("Gather", Map.of("axis", attributes.get(0)), node);
            case ONE_HOT -> {
                String column = model.node("Unsqueeze", value(first(node)), model.integers(-1));
                yield toFloats(model.node("Equal", column, shapes.range(node.dim(-1))));
            }
            case STOP_GRADIENT -> value(first(node));
        };
    }

    /** Applies what treats each row by itself, to the operands as matrices if that is how one of them was made. */
    private String alongRows(Tensor node, Function<String[], String> operator) {
        List<Broadcasts.Operand> operands =
                node.inputs().stream().map(this::operand).toList();
        boolean asRows = operands.stream().anyMatch(broadcasts::isMadeAsRows);
        String result = operator.apply(operands.stream()
                .map(x -> (asRows ? broadcasts.asRows(x) : x).value())
                .toArray(String[]::new));
        return asRows ? shapes.reshape(result, Shapes.rows(node.shape()), node.shape()) : result;
    }

    private String onAxis(Tensor node, BiFunction<Integer, String[], String> operator) {
        int axis = node.attributes().get(0);
        return axis == node.rank() - 1
                ? alongRows(node, x -> operator.apply(-1, x))
                : operator.apply(axis, node.inputs().stream().map(this::value).toArray(String[]::new));
    }

    private String apply(String operator, Map<String, ?> attributes, Tensor node) {
        return model.node(
                operator, attributes, node.inputs().stream().map(this::value).toArray(String[]::new));
    }

    private String toFloats(String flags) {
        return model.node("Cast", Map.of("to", Schema.FLOAT), flags);
    }

    /**
     * Rounds entries below 2⁻⁸⁴ to zero, since subnormal numbers make the products after them many times slower. ONNX
     * Runtime's own switch reaches only the thread that opened the first session, and alters Java's arithmetic there.
     */
    private String flush(String value) {
        String offset = model.scalar(0x1p-60f);
        return model.node("Sub", model.node("Add", value, offset), offset);
    }

    /** Pads the operand: entries past the last whole vector, which depend on the batch's size, are rounded otherwise. */
    private String inWholeVectors(String operator, Tensor node) {
        Shape flat = Shape.of(node.shape().count());
        if (flat.dim(0).factor() % VECTOR_FLOATS == 0) {
            return alongRows(node, x -> model.node(operator, x));
        }
        String entries = shapes.reshape(value(first(node)), node.shape(), flat);
        String padded = model.node("Concat", Map.of("axis", 0), entries, shapes.ones(Shape.of(VECTOR_FLOATS)));
        String result =
                model.node("Slice", model.node(operator, padded), model.integers(0), model.integers(-VECTOR_FLOATS));
        return shapes.reshape(result, flat, node.shape());
    }

    /** The clamp keeps Exp off its slow path for results that the flush removes anyway. */
    private String exp(String x) {
        return flush(model.node("Exp", model.node("Clip", x, model.scalar(-60))));
    }

    /** ReLU's slope is clamp(2¹²⁶ y, 0, 1), which unlike Greater and Sign needs one pass and no branch. */
    private String greater(Tensor node) {
        if (first(node).op() == Op.RELU && isScalar(second(node), 0)) {
            return model.node("HardSigmoid", Map.of("alpha", 0x1p126f, "beta", 0f), value(first(node)));
        }
        return broadcasts.apply(
                (x, y) -> toFloats(model.node("Greater", x, y)), operand(first(node)), operand(second(node)));
    }

    private String add(Tensor sum) {
        Tensor a = first(sum);
        Tensor b = second(sum);
        if (takesAddend(a, b)) {
            return gemm(a, b);
        }
        if (takesAddend(b, a)) {
            return gemm(b, a);
        }
        if (b.op() == Op.MUL && isScalar(second(b), -1)) {
            return value(a.minus(first(b)));
        }
        return binary("Add", sum);
    }

    /** Whether a term is a product that nothing else reads, to which Gemm can add the other. */
    private boolean takesAddend(Tensor term, Tensor other) {
        return term.op() == Op.MATMUL
                && second(term).rank() == 2
                && uses.getOrDefault(term, 0) == 1
                && (other.shape().equals(term.shape()) || other.shape().equals(Shape.of(term.dim(-1))));
    }

    /** Broadcasts the result rather than the operands, which mostly leaves nothing to do. */
    private String binary(String operator, Tensor node) {
        Tensor a = beforeBroadcast(first(node));
        Tensor b = beforeBroadcast(second(node));
        String result;
        if (node.op() == Op.MUL && (isScalar(a, 1) || isScalar(b, 1))) {
            result = value(isScalar(a, 1) ? b : a);
        } else {
            result = broadcasts.apply((x, y) -> model.node(operator, x, y), operand(a), operand(b));
        }
        return broadcasts.fill(new Broadcasts.Operand(result, a.shape().broadcast(b.shape())), node.shape());
    }

    private Broadcasts.Operand operand(Tensor node) {
        return new Broadcasts.Operand(value(node), node.shape());
    }

    /** [..., k] × [k, n] as one matrix product, whose rows are all the leading axes. */
    private String gemm(Tensor product, @Nullable Tensor addend) {
        List<String> operands = new ArrayList<>();
        operands.add(broadcasts.asRows(operand(first(product))).value());
        operands.add(value(second(product)));
        if (addend != null) {
            operands.add(broadcasts.asRows(operand(addend)).value());
        }
        List<Integer> transposed = product.attributes();
        String result = model.node(
                "Gemm",
                Map.of("transA", transposed.get(0), "transB", transposed.get(1)),
                operands.toArray(String[]::new));
        return shapes.reshape(result, Shapes.rows(product.shape()), product.shape());
    }

    /** ONNX Runtime folds these transposes into the product. */
    private String batchedProduct(Tensor product) {
        Tensor a = first(product);
        Tensor shared = beforeBroadcast(a);
        if (shared.shape().equals(Shape.of(a.dim(-2), a.dim(-1)))) {
            a = shared;
        }
        return model.node(
                "MatMul",
                value(product.attributes().get(0) == 1 ? swapLastAxes(a) : a),
                value(product.attributes().get(1) == 1 ? swapLastAxes(second(product)) : second(product)));
    }

    private static Tensor swapLastAxes(Tensor x) {
        int[] order = IntStream.range(0, x.rank()).toArray();
        order[x.rank() - 2]++;
        order[x.rank() - 1]--;
        return x.transpose(order);
    }

    private static Tensor beforeBroadcast(Tensor x) {
        return x.op() == Op.BROADCAST ? beforeBroadcast(first(x)) : x;
    }

    private static boolean isScalar(Tensor x, float value) {
        return x.op() == Op.CONSTANT && x.rank() == 0 && x.value().floats()[0] == value;
    }

    private static Tensor first(Tensor node) {
        return node.inputs().get(0);
    }

    private static Tensor second(Tensor node) {
        return node.inputs().get(1);
    }
}
