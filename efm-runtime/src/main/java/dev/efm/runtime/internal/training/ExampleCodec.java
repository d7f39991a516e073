package dev.efm.runtime.internal.training;

import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The bytes of an example, for a temporary file or another process of the same run. They are never kept. */
record ExampleCodec(Space space) {
    private static final List<Part> PARTS = List.of(Part.values());

    void write(Datum datum, ByteArrayOutputStream out) {
        space.parts().forEach(part -> writeArray(datum.values(part), out));
        writeInts(new int[] {datum.conditions().size()}, out);
        datum.conditions().forEach((name, condition) -> {
            writeInts(name.codePoints().toArray(), out);
            out.write(PARTS.indexOf(condition.part()));
            writeArray(condition.rows(), out);
        });
        writeInts(IntStream.range(0, datum.size()).filter(datum::isGiven).toArray(), out);
        writeInts(
                IntStream.rangeClosed(0, datum.givenCount())
                        .filter(datum::isClosed)
                        .toArray(),
                out);
    }

    /** Reads the example at the buffer's position, and moves past it. */
    Datum read(ByteBuffer in) {
        Map<Part, Array> values = new EnumMap<>(Part.class);
        space.parts().forEach(part -> values.put(part, readArray(in)));
        Datum datum = Datum.of(values);
        for (int left = readInts(in)[0]; left > 0; left--) {
            int[] name = readInts(in);
            Part part = PARTS.get(in.get());
            datum = datum.withCondition(new String(name, 0, name.length), new Condition(part, readArray(in)));
        }
        int[] given = readInts(in);
        int[] closed = readInts(in);
        return datum.withGiven(i -> Arrays.binarySearch(given, i) >= 0)
                .withClosedGaps(i -> Arrays.binarySearch(closed, i) >= 0);
    }

    private static void writeArray(Array array, ByteArrayOutputStream out) {
        out.write(array.isIndices() ? 1 : 0);
        writeInts(array.shape(), out);
        writeInts(
                array.isIndices()
                        ? array.indices()
                        : IntStream.range(0, array.length())
                                .map(i -> Float.floatToRawIntBits(array.floats()[i]))
                                .toArray(),
                out);
    }

    private static void writeInts(int[] values, ByteArrayOutputStream out) {
        ByteBuffer bytes =
                ByteBuffer.allocate(Integer.BYTES * (values.length + 1)).putInt(values.length);
        bytes.asIntBuffer().put(values);
        out.writeBytes(bytes.array());
    }

    private static Array readArray(ByteBuffer in) {
        boolean isIndices = in.get() == 1;
        int[] shape = readInts(in);
        int[] entries = readInts(in);
        if (isIndices) {
            return Array.ofIndices(entries, shape);
        }
        float[] floats = new float[entries.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = Float.intBitsToFloat(entries[i]);
        }
        return Array.of(floats, shape);
    }

    private static int[] readInts(ByteBuffer in) {
        int[] values = new int[in.getInt()];
        Arrays.setAll(values, i -> in.getInt());
        return values;
    }
}
