package dev.efm.runtime.internal.training;

import dev.efm.api.UserException;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Space;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Examples in a temporary file that is mapped into memory, so that the heap holds only where each starts. The file has
 * no name once it is written, and its space is freed with this list. Reading is thread-safe.
 */
final class ExampleFile extends AbstractList<Datum> implements RandomAccess {
    /** A mapping holds under 2 GB, so examples that start in one stretch of this size share one. */
    private static final long STRETCH = 1L << 30;

    private static final int MOST_EXAMPLES = 1_000_000_000;

    private final ExampleCodec codec;
    private final long[] starts;
    private final List<ByteBuffer> stretches = new ArrayList<>();

    private ExampleFile(Space space, long[] starts, FileChannel file) throws IOException {
        this.codec = new ExampleCodec(space);
        this.starts = starts;
        for (long from = 0; from < file.size(); from += STRETCH) {
            stretches.add(
                    file.map(FileChannel.MapMode.READ_ONLY, from, Math.min(Integer.MAX_VALUE, file.size() - from)));
        }
    }

    /**
     * Returns the examples that a source hands to its argument.
     *
     * @param directory where the file is kept
     */
    static List<Datum> of(Space space, Path directory, Consumer<Consumer<Datum>> source) {
        try (FileChannel file = FileChannel.open(
                Files.createTempFile(directory, ".efm-examples", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            Appender appender = new Appender(space, file);
            source.accept(appender);
            appender.out.flush();
            return new ExampleFile(space, appender.starts.build().toArray(), file);
        } catch (IOException | UncheckedIOException e) {
            throw new UserException(
                    "cannot keep the examples in a temporary file in " + directory + ": " + e.getMessage(), e);
        }
    }

    @Override
    public int size() {
        return starts.length;
    }

    @Override
    public Datum get(int index) {
        return codec.read(
                stretches.get((int) (starts[index] / STRETCH)).duplicate().position((int) (starts[index] % STRETCH)));
    }

    private static final class Appender implements Consumer<Datum> {
        private final ExampleCodec codec;
        private final OutputStream out;
        private final LongStream.Builder starts = LongStream.builder();
        private final ByteArrayOutputStream record = new ByteArrayOutputStream();
        private long length;
        private int count;

        Appender(Space space, FileChannel file) {
            this.codec = new ExampleCodec(space);
            this.out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
        }

        @Override
        public void accept(Datum datum) {
            record.reset();
            codec.write(datum, record);
            try {
                if (++count > MOST_EXAMPLES) {
                    throw new IOException("there are more than " + MOST_EXAMPLES);
                }
                record.writeTo(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
            starts.add(length);
            length += record.size();
        }
    }
}
