package dev.efm.runtime.internal.export;

import dev.efm.api.tensor.Array;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** NumPy's archive of named arrays: a zip of {@code .npy} files, in version 1.0 of that format. */
final class Npz {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
    private static final int ALIGNMENT = 64;

    private Npz() {}

    /** Writes floats as float32 and indices as int64, which is how the ONNX graphs take them. */
    static void write(Map<String, Array> arrays, OutputStream out) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out);
        zip.setLevel(1);
        for (Map.Entry<String, Array> array : arrays.entrySet()) {
            ZipEntry entry = new ZipEntry(array.getKey() + ".npy");
            entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
            zip.putNextEntry(entry);
            zip.write(npy(array.getValue()));
        }
        zip.finish();
    }

    private static byte[] npy(Array array) {
        String shape =
                Arrays.stream(array.shape()).mapToObj(extent -> extent + ",").collect(Collectors.joining());
        String header = "{'descr': '" + (array.isIndices() ? "<i8" : "<f4") + "', 'fortran_order': False, 'shape': ("
                + shape + ")}";
        int before = MAGIC.length + Short.BYTES;
        header += " ".repeat(Math.floorMod(-(before + header.length() + 1), ALIGNMENT)) + "\n";
        ByteBuffer bytes = ByteBuffer.allocate(
                        before + header.length() + array.length() * (array.isIndices() ? Long.BYTES : Float.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .putShort((short) header.length())
                .put(header.getBytes(StandardCharsets.US_ASCII));
        if (array.isIndices()) {
            Arrays.stream(array.indices()).forEach(bytes::putLong);
        } else {
            bytes.asFloatBuffer().put(array.floats());
        }
        return bytes.array();
    }
}
