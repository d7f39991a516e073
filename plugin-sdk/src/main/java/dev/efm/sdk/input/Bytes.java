package dev.efm.sdk.input;

import dev.efm.api.UserException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** Opens a file's bytes, and tells from the first of them how they are packed and encoded. */
final class Bytes {
    private static final int HEAD = 512;
    private static final int BUFFER = 1 << 16;
    private static final Map<String, String> FOREIGN = Map.of(
            "504b0304", "a zip archive or an Excel workbook; unpack it, or save it as CSV",
            "d0cf11e0", "an old Office document; save it as CSV or plain text",
            "425a68..314159265359", "compressed with bzip2; unpack it, or use gzip",
            "fd377a585a", "compressed with xz; unpack it, or use gzip",
            "28b52ffd", "compressed with Zstandard; unpack it, or use gzip",
            "5041523115", "a Parquet file; export it as CSV");

    private Bytes() {}

    static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new UserException(file + " is a directory; name a file in it");
        }
        // A channel's stream cannot tell how much a named pipe holds, which buffering asks.
        boolean isPipe = Files.exists(file) && !Files.isRegularFile(file);
        return isPipe ? new FileInputStream(file.toFile()) : Files.newInputStream(file);
    }

    /** Returns standard input as a stream whose closing leaves it open. */
    static InputStream standardInput() {
        return new FilterInputStream(System.in) {
            @Override
            public void close() {}
        };
    }

    /** Returns the bytes, gunzipped if need be, in a stream that supports marks. */
    static InputStream unpack(InputStream raw) throws IOException {
        InputStream in = new BufferedInputStream(raw, BUFFER);
        if (!HexFormat.of().formatHex(head(in)).startsWith("1f8b")) {
            return in;
        }
        // GZIPInputStream drops later members unless bytes are available at once, which a pipe does not promise.
        InputStream patient = new FilterInputStream(in) {
            @Override
            public int available() {
                return 1;
            }
        };
        return new BufferedInputStream(new GZIPInputStream(patient, BUFFER), BUFFER);
    }

    /** Returns UTF-16 or UTF-32 if the stream is in one of them, and nothing if ASCII letters take one byte each. */
    static Optional<Charset> wideCharset(InputStream in, String name) throws IOException {
        byte[] head = head(in);
        String hex = HexFormat.of().formatHex(head);
        FOREIGN.forEach((magic, what) -> {
            if (hex.matches(magic + ".*")) {
                throw new UserException(name + " is " + what);
            }
        });
        if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (hex.startsWith("fffe") || hex.startsWith("feff")) {
            return Optional.of(StandardCharsets.UTF_16);
        }
        int[] zeros = new int[2];
        int controls = 0;
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
            controls += (head[i] > 0 && head[i] < '\t') || (head[i] > '\r' && head[i] < '\033') ? 1 : 0;
        }
        if (controls * 32 > head.length + 32 || Math.min(zeros[0], zeros[1]) * 4 > head.length) {
            throw new UserException(name + " is not a text file");
        }
        if (Math.min(zeros[0], zeros[1]) == 0 && Math.max(zeros[0], zeros[1]) * 3 > head.length) {
            return Optional.of(zeros[0] == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
        }
        return Optional.empty();
    }

    private static byte[] head(InputStream in) throws IOException {
        in.mark(HEAD);
        byte[] head = in.readNBytes(HEAD);
        in.reset();
        return head;
    }
}
