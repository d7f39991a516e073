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
import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A self-contained ONNX model whose constant inputs have become initializers, which ONNX Runtime folds and packs.
 *
 * @param inputs those that remain to be fed
 */
record BoundModel(byte[] bytes, List<Port> inputs) {
    /** Protobuf's own limit on nested messages. */
    private static final int MAX_DEPTH = 100;

    /** The messages that can hold a tensor. */
    private enum Kind {
        MODEL,
        FUNCTION,
        GRAPH,
        NODE,
        ATTRIBUTE,
        SPARSE,
        TENSOR;

        Map<Integer, Kind> children() {
            return switch (this) {
                case MODEL -> Map.of(Schema.MODEL_GRAPH, GRAPH, Schema.MODEL_FUNCTION, FUNCTION);
                case FUNCTION -> Map.of(Schema.FUNCTION_NODE, NODE, Schema.FUNCTION_ATTRIBUTE, ATTRIBUTE);
                case GRAPH ->
                    Map.of(
                            Schema.GRAPH_NODE,
                            NODE,
                            Schema.GRAPH_INITIALIZER,
                            TENSOR,
                            Schema.GRAPH_SPARSE_INITIALIZER,
                            SPARSE);
                case NODE -> Map.of(Schema.NODE_ATTRIBUTE, ATTRIBUTE);
                case ATTRIBUTE ->
                    Map.of(
                            Schema.ATTRIBUTE_TENSOR, TENSOR,
                            Schema.ATTRIBUTE_TENSORS, TENSOR,
                            Schema.ATTRIBUTE_GRAPH, GRAPH,
                            Schema.ATTRIBUTE_GRAPHS, GRAPH,
                            Schema.ATTRIBUTE_SPARSE_TENSOR, SPARSE,
                            Schema.ATTRIBUTE_SPARSE_TENSORS, SPARSE);
                case SPARSE -> Map.of(Schema.SPARSE_VALUES, TENSOR, Schema.SPARSE_INDICES, TENSOR);
                case TENSOR -> Map.of();
            };
        }
    }

    static BoundModel of(byte[] bytes, Map<String, Array> constants) {
        UnknownFieldSet model = parse(UnsafeByteOperations.unsafeWrap(bytes));
        if (entries(model, Schema.MODEL_GRAPH).isEmpty()) {
            throw new UserException("not an ONNX model: it holds no graph");
        }
        refuseExternalData(model, Kind.MODEL, 0);
        UnknownFieldSet graph = child(model, Schema.MODEL_GRAPH);
        Set<String> initialized = entries(graph, Schema.GRAPH_INITIALIZER).stream()
                .map(tensor -> text(parse(tensor), Schema.TENSOR_NAME))
                .collect(Collectors.toSet());
        Set<String> picks = text(model, Schema.MODEL_PRODUCER).equals(Schema.PRODUCER) ? picks(graph) : Set.of();
        Message additions = new Message();
        List<Port> inputs = new ArrayList<>();
        for (ByteString declaration : entries(graph, Schema.GRAPH_INPUT)) {
            Port port = port(parse(declaration), picks);
            Array constant = constants.get(port.name());
            if (initialized.contains(port.name())) {
                // Older exporters list their weights among the inputs.
                additions.add(Schema.GRAPH_INPUT, declaration);
            } else if (constant == null) {
                additions.add(Schema.GRAPH_INPUT, declaration);
                inputs.add(port);
            } else {
                port.fault(constant, new HashMap<>()).ifPresent(fault -> {
                    throw new UserException("the weights do not fit the ONNX model: " + fault);
                });
                additions.add(
                        Schema.GRAPH_INITIALIZER, Schema.named(Schema.tensor(constant, port.type()), port.name()));
            }
        }
        ByteString bound = without(graph, Schema.GRAPH_INPUT).concat(additions.toBytes());
        ByteString whole = without(model, Schema.MODEL_GRAPH)
                .concat(new Message().add(Schema.MODEL_GRAPH, bound).toBytes());
        return new BoundModel(whole.toByteArray(), List.copyOf(inputs));
    }

    private static void refuseExternalData(UnknownFieldSet message, Kind kind, int depth) {
        if (depth > MAX_DEPTH) {
            throw new UserException("not an ONNX model: its graphs nest too deeply");
        }
        if (kind == Kind.TENSOR
                && (message.hasField(Schema.TENSOR_EXTERNAL_DATA) || number(message, Schema.TENSOR_LOCATION, 0) != 0)) {
            throw new UserException("the ONNX model keeps its tensor '" + text(message, Schema.TENSOR_NAME)
                    + "' in another file; save it as one self-contained file");
        }
        kind.children()
                .forEach((field, child) ->
                        entries(message, field).forEach(entry -> refuseExternalData(parse(entry), child, depth + 1)));
    }

    private static Set<String> picks(UnknownFieldSet graph) {
        return entries(graph, Schema.GRAPH_NODE).stream()
                .map(Fields::parse)
                .filter(node -> text(node, Schema.NODE_OPERATOR).equals("Gather"))
                .map(node -> text(node, Schema.NODE_INPUT))
                .collect(Collectors.toSet());
    }

    private static Port port(UnknownFieldSet value, Set<String> picks) {
        String name = text(value, Schema.VALUE_NAME);
        UnknownFieldSet tensor = child(child(value, Schema.VALUE_TYPE), Schema.TYPE_TENSOR);
        long type = number(tensor, Schema.TYPE_ELEMENT, 0);
        if (type != Schema.FLOAT && type != Schema.INT32 && type != Schema.INT64) {
            throw new UserException("input " + name + " of the ONNX model holds neither 32-bit floats nor integers");
        }
        List<Port.Axis> axes = entries(child(tensor, Schema.TYPE_SHAPE), Schema.SHAPE_DIM).stream()
                .map(Fields::parse)
                .map(dim -> new Port.Axis(number(dim, Schema.DIM_VALUE, -1), text(dim, Schema.DIM_NAME)))
                .toList();
        return new Port(name, (int) type, tensor.hasField(Schema.TYPE_SHAPE) ? axes : null, picks.contains(name));
    }
}
