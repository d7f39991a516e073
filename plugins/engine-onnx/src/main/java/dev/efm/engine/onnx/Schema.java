package dev.efm.engine.onnx;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Tensor;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The part of the ONNX file format that this engine writes or inspects: field numbers and small messages. */
final class Schema {
    static final String PRODUCER = "efm";
    static final int IR_VERSION = 8;

    /** The first with LayerNormalization. */
    static final int OPSET_VERSION = 17;

    static final int FLOAT = 1;
    static final int UINT8 = 2;
    static final int INT8 = 3;
    static final int INT32 = 6;
    static final int INT64 = 7;

    static final int MODEL_IR_VERSION = 1;
    static final int MODEL_PRODUCER = 2;
    static final int MODEL_GRAPH = 7;
    static final int MODEL_OPSET = 8;
    static final int MODEL_PROPERTY = 14;
    static final int MODEL_FUNCTION = 25;
    static final int PROPERTY_KEY = 1;
    static final int PROPERTY_VALUE = 2;
    static final int OPSET_DOMAIN = 1;
    static final int OPSET_NUMBER = 2;
    static final int FUNCTION_NODE = 7;
    static final int FUNCTION_ATTRIBUTE = 11;

    static final int GRAPH_NODE = 1;
    static final int GRAPH_NAME = 2;
    static final int GRAPH_INITIALIZER = 5;
    static final int GRAPH_INPUT = 11;
    static final int GRAPH_OUTPUT = 12;
    static final int GRAPH_VALUE = 13;
    static final int GRAPH_SPARSE_INITIALIZER = 15;

    static final int NODE_INPUT = 1;
    static final int NODE_OUTPUT = 2;
    static final int NODE_OPERATOR = 4;
    static final int NODE_ATTRIBUTE = 5;
    static final int NODE_DOMAIN = 7;

    static final int ATTRIBUTE_NAME = 1;
    static final int ATTRIBUTE_FLOAT = 2;
    static final int ATTRIBUTE_INT = 3;
    static final int ATTRIBUTE_TENSOR = 5;
    static final int ATTRIBUTE_GRAPH = 6;
    static final int ATTRIBUTE_INTS = 8;
    static final int ATTRIBUTE_TENSORS = 10;
    static final int ATTRIBUTE_GRAPHS = 11;
    static final int ATTRIBUTE_KIND = 20;
    static final int ATTRIBUTE_SPARSE_TENSOR = 22;
    static final int ATTRIBUTE_SPARSE_TENSORS = 23;
    static final int KIND_FLOAT = 1;
    static final int KIND_INT = 2;
    static final int KIND_INTS = 7;

    static final int TENSOR_DIMS = 1;
    static final int TENSOR_TYPE = 2;
    static final int TENSOR_NAME = 8;
    static final int TENSOR_RAW_DATA = 9;
    static final int TENSOR_EXTERNAL_DATA = 13;
    static final int TENSOR_LOCATION = 14;
    static final int SPARSE_VALUES = 1;
    static final int SPARSE_INDICES = 2;

    static final int VALUE_NAME = 1;
    static final int VALUE_TYPE = 2;
    static final int TYPE_TENSOR = 1;
    static final int TYPE_ELEMENT = 1;
    static final int TYPE_SHAPE = 2;
    static final int SHAPE_DIM = 1;
    static final int DIM_VALUE = 1;
    static final int DIM_NAME = 2;

    private Schema() {}

    /** Returns a TensorProto without a name. */
    static ByteString tensor(Array value, int type) {
        ByteBuffer raw = ByteBuffer.allocate(bytes(value, type)).order(ByteOrder.LITTLE_ENDIAN);
        put(value, type, raw);
        return tensor(raw.array(), type, value.shape());
    }

    static ByteString tensor(byte[] raw, int type, int... shape) {
        Message tensor = new Message();
        Arrays.stream(shape).forEach(extent -> tensor.add(TENSOR_DIMS, extent));
        return tensor.add(TENSOR_TYPE, type)
                .add(TENSOR_RAW_DATA, UnsafeByteOperations.unsafeWrap(raw))
                .toBytes();
    }

    /** Names a TensorProto: concatenated messages merge. */
    static ByteString named(ByteString tensor, String name) {
        return tensor.concat(new Message().add(TENSOR_NAME, name).toBytes());
    }

    static int type(boolean indices) {
        return indices ? INT64 : FLOAT;
    }

    static int bytes(Array value, int type) {
        return Math.multiplyExact(value.length(), type == INT64 ? Long.BYTES : Integer.BYTES);
    }

    /** Copies the entries into a buffer without moving its position. */
    static void put(Array value, int type, ByteBuffer target) {
        switch (type) {
            case FLOAT -> target.asFloatBuffer().put(value.floats());
            case INT32 -> target.asIntBuffer().put(value.indices());
            default -> Arrays.stream(value.indices()).forEach(target.asLongBuffer()::put);
        }
    }

    /** Returns the ValueInfoProto of a value. */
    static Message value(String name, Tensor tensor) {
        Message shape = new Message();
        for (Dim dim : tensor.shape().dims()) {
            Message axis = new Message();
            shape.add(
                    SHAPE_DIM, dim.isFixed() ? axis.add(DIM_VALUE, dim.extent()) : axis.add(DIM_NAME, dim.toString()));
        }
        Message type = new Message().add(TYPE_ELEMENT, type(tensor.isIndices())).add(TYPE_SHAPE, shape);
        return new Message().add(VALUE_NAME, name).add(VALUE_TYPE, new Message().add(TYPE_TENSOR, type));
    }

    /** Returns a NodeProto. */
    static Message node(String operator, Map<String, ?> attributes, List<String> inputs, String output) {
        Message node = new Message();
        inputs.forEach(input -> node.add(NODE_INPUT, input));
        node.add(NODE_OUTPUT, output).add(NODE_OPERATOR, operator);
        new TreeMap<>(attributes).forEach((name, value) -> node.add(NODE_ATTRIBUTE, attribute(name, value)));
        return node;
    }

    /** Returns an AttributeProto for a float, an integer or a list of integers. */
    static Message attribute(String name, Object value) {
        Message attribute = new Message().add(ATTRIBUTE_NAME, name);
        if (value instanceof List<?> list) {
            list.forEach(entry -> attribute.add(ATTRIBUTE_INTS, (Integer) entry));
            return attribute.add(ATTRIBUTE_KIND, KIND_INTS);
        }
        return value instanceof Float number
                ? attribute.addFloat(ATTRIBUTE_FLOAT, number).add(ATTRIBUTE_KIND, KIND_FLOAT)
                : attribute.add(ATTRIBUTE_INT, (Integer) value).add(ATTRIBUTE_KIND, KIND_INT);
    }
}
