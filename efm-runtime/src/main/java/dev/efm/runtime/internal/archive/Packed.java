package dev.efm.runtime.internal.archive;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * A zip's own bytes. It counts them, and remembers the last: a zip that is read as a stream and cut between two entries
 * looks whole otherwise.
 */
final class Packed extends FilterInputStream {
    private static final int END_RECORD = 22;
    private static final int ENTRY_COUNT = 10;
    private static final byte[] SIGNATURE = {'P', 'K', 5, 6};

    private final byte[] last = new byte[END_RECORD];
    private long total;

    Packed(InputStream in) {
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
        if (count > 0) {
            int fresh = Math.min(count, END_RECORD);
            System.arraycopy(last, fresh, last, 0, END_RECORD - fresh);
            System.arraycopy(buffer, offset + count - fresh, last, END_RECORD - fresh, fresh);
            total += count;
        }
        return count;
    }

    /** Returns how many bytes have been read. */
    long total() {
        return total;
    }

    /** Reads to the end, and returns whether the closing record of a zip with so many entries stands there. */
    boolean endsLikeAZip(int entries) throws IOException {
        transferTo(OutputStream.nullOutputStream());
        return Arrays.equals(last, 0, SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length) && last[ENTRY_COUNT] == entries;
    }
}
