package dev.efm.runtime.internal.archive;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.io.InputStream;

/** The one JSON dialect of model files. */
public final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper()
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    static final int MOST_BYTES = 16 << 20;
    private static final int MOST_TOKENS = 1_000_000;

    private Json() {}

    /** Reads the rest of an untrusted stream as one object. */
    static JsonNode read(InputStream in, String name) throws IOException {
        return parse(in.readNBytes(MOST_BYTES + 1), name);
    }

    /** Parses one object that holds no null. Its tokens are counted first, since a tree takes far more room. */
    static JsonNode parse(byte[] bytes, String name) throws IOException {
        if (bytes.length > MOST_BYTES) {
            throw new IOException(name + " unpacks to more than " + (MOST_BYTES >> 20) + " MB");
        }
        try (JsonParser parser = MAPPER.createParser(bytes)) {
            for (int tokens = 0; parser.nextToken() != null; tokens++) {
                if (tokens == MOST_TOKENS) {
                    throw new IOException(name + " has more than " + MOST_TOKENS + " tokens");
                }
                if (parser.hasToken(JsonToken.VALUE_NULL)) {
                    throw new IOException(name + " holds a null");
                }
            }
        }
        JsonNode tree = MAPPER.readTree(bytes);
        if (!tree.isObject()) {
            throw new IOException(name + " is not a JSON object");
        }
        return tree;
    }

    /** Returns a value as indented text. */
    public static String text(Object value) {
        try {
            return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
