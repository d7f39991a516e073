package dev.efm.runtime.internal.archive;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Remembers a stream's last bytes. A zip that is read as a stream and cut between two entries looks whole otherwise. */
final class Tail extends FilterInputStream {
    private static final int END_RECORD = 22;
    private static final byte[] SIGNATURE = {'P', 'K', 5, 6};

    private final byte[] last = new byte[END_RECORD];

    Tail(InputStream in) {
        super(in);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        int fresh = Math.min(Math.max(count, 0), END_RECORD);
        if (fresh > 0) {
            System.arraycopy(last, fresh, last, 0, END_RECORD - fresh);
            System.arraycopy(buffer, offset + count - fresh, last, END_RECORD - fresh, fresh);
        }
        return count;
    }

    /** Reads to the end, and returns whether a zip's closing record stands there. */
    boolean endsLikeAZip() throws IOException {
        transferTo(OutputStream.nullOutputStream());
        return Arrays.equals(last, 0, SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length);
    }
}
