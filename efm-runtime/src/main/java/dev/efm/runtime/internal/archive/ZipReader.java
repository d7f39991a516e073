package dev.efm.runtime.internal.archive;

import com.fasterxml.jackson.databind.JsonNode;
import dev.efm.sdk.input.Line;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of an untrusted zip in their order. What it unpacks is bounded by the bytes that it has read, not by
 * any size that the zip declares.
 */
final class ZipReader extends ZipInputStream {
    /** The entry that holds the CRC-32 of each before it. */
    static final String CHECKSUMS = "checksums.json";

    private static final int MOST_ENTRIES = 16;
    private static final long ALLOWANCE = 32 << 20;
    private static final int RATIO = 4;
    private static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w.-]{0,99}");

    private final Packed packed;
    private final Map<String, ZipEntry> seen = new HashMap<>();
    private long unpacked;

    ZipReader(InputStream file) {
        this(new Packed(file));
    }

    private ZipReader(Packed packed) {
        super(new BufferedInputStream(packed, 1 << 16));
        this.packed = packed;
    }

    /** Moves to the next entry and returns its name, or checks the zip's end and returns null. */
    @Nullable
    String next() throws IOException {
        ZipEntry entry = getNextEntry();
        if (entry == null) {
            if (!seen.isEmpty() && !packed.endsLikeAZip(seen.size())) {
                throw new IOException("an entry or its end is missing");
            }
            return null;
        }
        String name = entry.getName();
        if (!seen.isEmpty() && !PLAIN_NAME.matcher(name).matches()) {
            throw new IOException("its entry " + Line.quote(name) + " is a path, and a model holds only plain names");
        }
        if (seen.put(name, entry) != null || seen.size() > MOST_ENTRIES) {
            throw new IOException("it has repeated or too many entries");
        }
        return name;
    }

    /** Checks the entries, once all are read, against the content of {@link #CHECKSUMS}. */
    void verify(JsonNode checksums) throws IOException {
        Set<String> names = new TreeSet<>(seen.keySet());
        checksums.fieldNames().forEachRemaining(names::add);
        names.remove(CHECKSUMS);
        for (String name : names) {
            ZipEntry entry = seen.get(name);
            if (entry == null || entry.getCrc() != checksums.path(name).asLong(-1)) {
                throw new IOException(Line.quote(name) + " was altered, added or removed after the model was written");
            }
        }
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        unpacked += Math.max(0, count);
        if (unpacked > ALLOWANCE + RATIO * packed.total()) {
            throw new IOException("it unpacks to more than " + (ALLOWANCE >> 20) + " MB and " + RATIO
                    + " times its size, which no model does");
        }
        return count;
    }
}
