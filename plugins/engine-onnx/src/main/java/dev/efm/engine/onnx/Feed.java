package dev.efm.engine.onnx;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import dev.efm.api.tensor.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The inputs of one run at a time, in a direct buffer that later runs reuse. */
final class Feed {
    /** A cache line, so that vector loads are aligned. */
    private static final int ALIGNMENT = 64;

    private final Map<String, OnnxTensor> tensors = new LinkedHashMap<>();
    private ByteBuffer buffer = ByteBuffer.allocateDirect(0);

    /** Returns tensors that live until {@link #release()}. */
    Map<String, OnnxTensor> load(OrtEnvironment environment, List<Port> ports, Map<String, Array> inputs)
            throws OrtException {
        Map<String, Integer> extents = new HashMap<>();
        List<Array> values = new ArrayList<>();
        long needed = 0;
        for (Port port : ports) {
            Array value = inputs.get(port.name());
            if (value == null) {
                throw new IllegalArgumentException("input " + port.name() + " is missing");
            }
            port.fault(value, extents).ifPresent(fault -> {
                throw new IllegalArgumentException(fault);
            });
            values.add(value);
            needed += aligned(Schema.bytes(value, port.type()));
        }
        reserve(needed);
        int offset = 0;
        for (int i = 0; i < ports.size(); i++) {
            Port port = ports.get(i);
            Array value = values.get(i);
            ByteBuffer part =
                    buffer.slice(offset, Schema.bytes(value, port.type())).order(ByteOrder.nativeOrder());
            Schema.put(value, port.type(), part);
            offset += aligned(part.capacity());
            long[] shape = Arrays.stream(value.shape()).asLongStream().toArray();
            tensors.put(port.name(), OnnxTensor.createTensor(environment, part, shape, javaType(port.type())));
        }
        return tensors;
    }

    void release() {
        tensors.values().forEach(OnnxTensor::close);
        tensors.clear();
    }

    /** Leaves a quarter to spare, so that growing batches seldom allocate. */
    private void reserve(long bytes) {
        if (bytes > buffer.capacity()) {
            buffer = ByteBuffer.allocateDirect(Math.toIntExact(bytes + bytes / 4 + 2 * ALIGNMENT))
                    .alignedSlice(ALIGNMENT);
        }
    }

    private static int aligned(int bytes) {
        return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    }

    private static OnnxJavaType javaType(int type) {
        return switch (type) {
            case Schema.FLOAT -> OnnxJavaType.FLOAT;
            case Schema.INT32 -> OnnxJavaType.INT32;
            default -> OnnxJavaType.INT64;
        };
    }
}
