package dev.efm.engine.onnx;

import com.google.protobuf.ByteString;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Collects ONNX nodes, whose values are known by name. Equal nodes are made once, and unused ones are not written. */
final class ModelWriter {
    private final Map<Node, String> nodes = new LinkedHashMap<>();
    private final Map<ByteString, String> constants = new LinkedHashMap<>();
    private final Map<String, Shape> declared = new LinkedHashMap<>();
    private int names;

    private record Node(String operator, Map<String, ?> attributes, List<String> inputs) {}

    String node(String operator, String... inputs) {
        return node(operator, Map.of(), inputs);
    }

    String node(String operator, Map<String, ?> attributes, String... inputs) {
        return nodes.computeIfAbsent(new Node(operator, attributes, List.of(inputs)), node -> freshName());
    }

    /**
     * Records a shape of floats that ONNX cannot infer. Knowing which shapes are equal, ONNX Runtime reuses buffers, and
     * opens the model far sooner.
     */
    void declare(String value, Shape shape) {
        declared.put(value, shape);
    }

    String constant(Array value) {
        return constants.computeIfAbsent(Schema.tensor(value, Schema.type(value.isIndices())), bytes -> freshName());
    }

    String integers(int... values) {
        return constant(Array.ofIndices(values, values.length));
    }

    String scalar(float value) {
        return constant(Array.of(new float[] {value}));
    }

    /** Returns the model, given the value of each of the graph's outputs. */
    byte[] write(Map<String, Tensor> inputs, Map<String, Tensor> outputs, Function<Tensor, String> values) {
        Set<String> used = new HashSet<>();
        Deque<Message> kept = new ArrayDeque<>();
        outputs.forEach((name, tensor) -> {
            String value = values.apply(tensor);
            if (!value.equals(name)) {
                if (inputs.containsKey(name)) {
                    throw new IllegalArgumentException("an input and a different output are both named " + name);
                }
                used.add(value);
                kept.add(encode(new Node("Identity", Map.of(), List.of(value)), name));
            }
        });
        List<Map.Entry<Node, String>> backwards = new ArrayList<>(nodes.entrySet());
        Collections.reverse(backwards);
        for (Map.Entry<Node, String> entry : backwards) {
            if (used.contains(entry.getValue())) {
                used.addAll(entry.getKey().inputs());
                kept.addFirst(encode(entry.getKey(), entry.getValue()));
            }
        }

        Message graph = new Message().add(Schema.GRAPH_NAME, Schema.PRODUCER);
        kept.forEach(node -> graph.add(Schema.GRAPH_NODE, node));
        constants.forEach((tensor, name) -> {
            if (used.contains(name)) {
                graph.add(Schema.GRAPH_INITIALIZER, Schema.named(tensor, name));
            }
        });
        declared.keySet().retainAll(used);
        declared.forEach((name, shape) -> graph.add(Schema.GRAPH_VALUE, Schema.value(name, Tensor.input(name, shape))));
        inputs.forEach((name, tensor) -> graph.add(Schema.GRAPH_INPUT, Schema.value(name, tensor)));
        outputs.forEach((name, tensor) -> graph.add(Schema.GRAPH_OUTPUT, Schema.value(name, tensor)));
        return new Message()
                .add(Schema.MODEL_IR_VERSION, Schema.IR_VERSION)
                .add(Schema.MODEL_PRODUCER, Schema.PRODUCER)
                .add(Schema.MODEL_GRAPH, graph)
                .add(Schema.MODEL_OPSET, new Message().add(Schema.OPSET_NUMBER, Schema.OPSET_VERSION))
                .toBytes()
                .toByteArray();
    }

    private static Message encode(Node node, String output) {
        return Schema.node(node.operator(), node.attributes(), node.inputs(), output);
    }

    private String freshName() {
        return "~" + names++;
    }
}
