package dev.efm.runtime.internal.archive;

import dev.efm.api.tensor.Array;
import dev.efm.sdk.output.AtomicFile;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a zip that {@link ZipReader} accepts. Equal contents give equal bytes. */
final class ZipWriter {
    /** A larger entry is not compressed, so that none can pass the reader's bound. */
    private static final int MOST_COMPRESSED = 6 << 20;

    private final ZipOutputStream zip;
    private final Map<String, Long> checksums = new TreeMap<>();

    ZipWriter(OutputStream out) {
        this.zip = new ZipOutputStream(out);
    }

    void add(String name, byte[] bytes) throws IOException {
        add(name, bytes.length <= MOST_COMPRESSED, out -> out.write(bytes));
    }

    void add(String name, Map<String, Array> arrays) throws IOException {
        add(name, false, out -> Safetensors.write(arrays, out));
    }

    private void add(String name, boolean compress, AtomicFile.Content content) throws IOException {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.setLevel(compress ? 6 : 0);
        zip.putNextEntry(entry);
        content.writeTo(zip);
        zip.closeEntry();
        checksums.put(name, entry.getCrc());
    }

    /** Ends the zip, and leaves the stream open. */
    void finish() throws IOException {
        add(ZipReader.CHECKSUMS, Json.MAPPER.writeValueAsBytes(checksums));
        zip.finish();
    }
}
