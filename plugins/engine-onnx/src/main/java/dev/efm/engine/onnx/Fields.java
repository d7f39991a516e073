package dev.efm.engine.onnx;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import dev.efm.api.UserException;
import java.util.List;

/** Reads the protobuf messages of an ONNX model, field by field. */
final class Fields {
    private Fields() {}

    static UnknownFieldSet parse(ByteString bytes) {
        try {
            return UnknownFieldSet.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new UserException("not an ONNX model: it is cut short, damaged or in another format", e);
        }
    }

    static List<ByteString> entries(UnknownFieldSet message, int field) {
        return message.getField(field).getLengthDelimitedList();
    }

    /** Repeats of a single message merge, as in every protobuf reader. */
    static UnknownFieldSet child(UnknownFieldSet message, int field) {
        return parse(ByteString.copyFrom(entries(message, field)));
    }

    static String text(UnknownFieldSet message, int field) {
        return last(entries(message, field), ByteString.EMPTY).toStringUtf8();
    }

    static long number(UnknownFieldSet message, int field, long absent) {
        return last(message.getField(field).getVarintList(), absent);
    }

    private static <T> T last(List<T> values, T absent) {
        return values.isEmpty() ? absent : values.get(values.size() - 1);
    }

    static ByteString without(UnknownFieldSet message, int field) {
        return message.toBuilder().clearField(field).build().toByteString();
    }
}
