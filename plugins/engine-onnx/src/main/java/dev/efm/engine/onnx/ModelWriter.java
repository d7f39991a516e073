package dev.efm.engine.onnx;

import dev.efm.api.tensor.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.function.Function;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import dev.efm.api.tensor.Tensor;
import java.util.TreeMap;

import com.google.protobuf.ByteString;

/** Collects ONNX nodes, whose values are known by name. Equal nodes are made once, and unused ones are not written. */
final class ModelWriter {
    private final Map<Node, String> nodes = new LinkedHashMap<>();
    private final Map<ByteString, String> constants = new LinkedHashMap<>();
    private final Map<String, String> replacements = new HashMap<>();
    private final Map<String, List<String>> furtherOutputs = new HashMap<>();
    private int names;

    private record Node(String operator, Map<String, ?> attributes, List<String> inputs) {}

    String node(String operator, String... inputs) {
        return node(operator, Map.of(), inputs);
    }

    String node(String operator, Map<String, ?> attributes, String... inputs) {
        String name = nodes.computeIfAbsent(new Node(operator, attributes, List.of(inputs)), node -> freshName());
        return replacements.getOrDefault(name, name);
    }

    /** Returns an optional output of the node whose output 0 is {@code first}. */
    String output(String first, int index) {
        List<String> further = furtherOutputs.computeIfAbsent(first, name -> new ArrayList<>());
        while (further.size() < index) {
            further.add(freshName());
        }
        return further.get(index - 1);
    }

    /** Gives later requests for one node's value another that is equal to it. */
    void replace(String value, String equal) {
        replacements.put(value, equal);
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
                kept.add(encode(new Node("Identity", Map.of(), List.of(value)), List.of(name)));
            }
        });
        List<Map.Entry<Node, String>> backwards = new ArrayList<>(nodes.entrySet());
        Collections.reverse(backwards);
        for (Map.Entry<Node, String> entry : backwards) {
            List<String> results = new ArrayList<>(List.of(entry.getValue()));
            List<String> further = furtherOutputs.getOrDefault(entry.getValue(), List.of());
            if (further.stream().anyMatch(used::contains)) {
                results.addAll(further);
            }
            if (results.stream().anyMatch(used::contains)) {
                used.addAll(entry.getKey().inputs());
                kept.addFirst(encode(entry.getKey(), results));
            }
        }

        Message graph = new Message().add(Schema.GRAPH_NAME, Schema.PRODUCER);
        kept.forEach(node -> graph.add(Schema.GRAPH_NODE, node));
        constants.forEach((tensor, name) -> {
            if (used.contains(name)) {
                graph.add(Schema.GRAPH_INITIALIZER, Schema.named(tensor, name));
            }
        });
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

    private static Message encode(Node node, List<String> outputs) {
        Message message = new Message();
        node.inputs().forEach(input -> message.add(Schema.NODE_INPUT, input));
        outputs.forEach(output -> message.add(Schema.NODE_OUTPUT, output));
        message.add(Schema.NODE_OPERATOR, node.operator());
        new TreeMap<>(node.attributes())
                .forEach((name, value) -> message.add(Schema.NODE_ATTRIBUTE, Schema.attribute(name, value)));
        return message;
    }

    private String freshName() {
        return "~" + names++;
    }
}
