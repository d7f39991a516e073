package dev.efm.engine.onnx;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** One protobuf message, written field by field. */
final class Message {
    private static final int BUFFER_BYTES = 64;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final CodedOutputStream coded = CodedOutputStream.newInstance(bytes, BUFFER_BYTES);

    private interface Write {
        void run() throws IOException;
    }

    Message add(int field, long value) {
        return write(() -> coded.writeInt64(field, value));
    }

    Message add(int field, String value) {
        return write(() -> coded.writeString(field, value));
    }

    Message add(int field, ByteString value) {
        return write(() -> coded.writeBytes(field, value));
    }

    Message add(int field, Message value) {
        return add(field, value.toBytes());
    }

    Message addFloat(int field, float value) {
        return write(() -> coded.writeFloat(field, value));
    }

    ByteString toBytes() {
        write(coded::flush);
        return UnsafeByteOperations.unsafeWrap(bytes.toByteArray());
    }

    private Message write(Write write) {
        try {
            write.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }
}
