package dev.efm.runtime.internal.archive;

import com.fasterxml.jackson.databind.JsonNode;
import dev.efm.api.tensor.Array;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Named float32 arrays in the safetensors layout: a header's length, the JSON header, and little-endian data. */
final class Safetensors {
    private Safetensors() {}

    static void write(Map<String, Array> arrays, OutputStream out) throws IOException {
        Map<String, Array> sorted = new TreeMap<>(arrays);
        Map<String, Object> header = new TreeMap<>();
        long offset = 0;
        for (Map.Entry<String, Array> entry : sorted.entrySet()) {
            long end = offset + (long) Float.BYTES * entry.getValue().length();
            header.put(
                    entry.getKey(),
                    Map.of("dtype", "F32", "shape", entry.getValue().shape(), "data_offsets", List.of(offset, end)));
            offset = end;
        }
        byte[] json = Json.MAPPER.writeValueAsBytes(header);
        out.write(littleEndian(new byte[Long.BYTES]).putLong(json.length).array());
        out.write(json);
        for (Array array : sorted.values()) {
            byte[] bytes = new byte[Float.BYTES * array.length()];
            littleEndian(bytes).asFloatBuffer().put(array.floats());
            out.write(bytes);
        }
    }

    static Map<String, Array> read(byte[] bytes) throws IOException {
        ByteBuffer buffer = littleEndian(bytes);
        long length = bytes.length < Long.BYTES ? -1 : buffer.getLong();
        if (length < 0 || length > buffer.remaining()) {
            throw new IOException("the header of its weights is cut short");
        }
        int next = Long.BYTES + (int) length;
        Map<String, Array> arrays = new TreeMap<>();
        for (Map.Entry<String, JsonNode> entry :
                Json.MAPPER.readTree(bytes, Long.BYTES, (int) length).properties()) {
            JsonNode offsets = entry.getValue().path("data_offsets");
            long size = offsets.path(1).asLong() - offsets.path(0).asLong();
            if (Long.BYTES + length + offsets.path(0).asLong() != next || size < 0 || size > bytes.length - next) {
                throw new IOException("the weights " + entry.getKey() + " are not where its header says");
            }
            float[] values = new float[(int) size / Float.BYTES];
            buffer.position(next).asFloatBuffer().get(values);
            arrays.put(
                    entry.getKey(),
                    Array.of(values, Json.MAPPER.treeToValue(entry.getValue().required("shape"), int[].class)));
            next += (int) size;
        }
        return arrays;
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
