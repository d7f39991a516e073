package dev.efm.runtime.internal.archive;

import com.fasterxml.jackson.databind.JsonNode;
import dev.efm.api.tensor.Array;
import dev.efm.sdk.input.Line;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Comparator;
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

    /** Reads to the end of a stream. Room is made only for bytes that have come, whatever the header claims. */
    static Map<String, Array> read(InputStream in) throws IOException {
        long length = littleEndian(exactly(in, Long.BYTES)).getLong();
        if (length < 0 || length > Json.MOST_BYTES) {
            throw new IOException("the header of its weights has an impossible length");
        }
        List<Map.Entry<String, JsonNode>> header =
                Json.parse(exactly(in, (int) length), "the header of its weights").properties().stream()
                        .filter(entry -> !entry.getKey().equals("__metadata__"))
                        .sorted(Comparator.<Map.Entry<String, JsonNode>>comparingLong(entry -> offset(entry, 0))
                                .thenComparingLong(entry -> offset(entry, 1)))
                        .toList();
        Map<String, Array> arrays = new TreeMap<>();
        long next = 0;
        for (Map.Entry<String, JsonNode> entry : header) {
            long size = offset(entry, 1) - next;
            if (offset(entry, 0) != next
                    || size < 0
                    || size > Integer.MAX_VALUE - Long.BYTES
                    || size % Float.BYTES != 0) {
                throw new IOException("the weights " + Line.quote(entry.getKey()) + " are not where its header says");
            }
            if (!entry.getValue().path("dtype").asText().equals("F32")) {
                throw new IOException("the weights " + Line.quote(entry.getKey()) + " are not 32-bit floats");
            }
            ByteBuffer bytes = littleEndian(exactly(in, (int) size));
            float[] values = new float[(int) size / Float.BYTES];
            bytes.asFloatBuffer().get(values);
            arrays.put(
                    entry.getKey(),
                    Array.of(values, Json.MAPPER.treeToValue(entry.getValue().required("shape"), int[].class)));
            next += size;
        }
        if (in.read() >= 0) {
            throw new IOException("its weights are longer than their header says");
        }
        return arrays;
    }

    private static long offset(Map.Entry<String, JsonNode> entry, int which) {
        return entry.getValue().path("data_offsets").path(which).asLong(-1);
    }

    private static byte[] exactly(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new IOException("its weights are cut short");
        }
        return bytes;
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
