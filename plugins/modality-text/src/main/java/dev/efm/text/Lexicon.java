package dev.efm.text;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import dev.efm.text.token.Characters;
import dev.efm.text.token.Tokenizer;
import dev.efm.text.token.Vocabulary;
import dev.efm.text.token.WordPiece;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What a model knows of its data, and keeps in its file.
 *
 * @param counts how often each token occurs
 * @param limit the most tokens in a sample, L
 */
record Lexicon(Tokenizer tokenizer, long[] counts, int limit) {
    private static final String TOKENIZER = "tokenizer";
    private static final String TOKENS = "tokens";
    private static final String COUNTS = "counts";
    private static final String LIMIT = "limit";
    private static final String CHARACTERS = "characters";
    private static final String CASED = "wordpiece";
    private static final String UNCASED = "wordpiece-lowercase";
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Reads what {@link #description} wrote. */
    static Lexicon parse(Map<String, String> description) {
        try {
            String[] tokens = JSON.readValue(entry(description, TOKENS), String[].class);
            long[] counts = JSON.readValue(entry(description, COUNTS), long[].class);
            int limit = Integer.parseInt(entry(description, LIMIT));
            boolean paired = tokens != null && counts != null && tokens.length == counts.length && tokens.length > 0;
            if (!paired
                    || Arrays.asList(tokens).contains(null)
                    || Arrays.stream(counts).anyMatch(count -> count < 0)) {
                throw new IllegalArgumentException("its tokens and counts do not fit together");
            }
            if (limit < 1 || limit > TextKeys.LONGEST) {
                throw new IllegalArgumentException("its limit is " + limit);
            }
            Vocabulary vocabulary = new Vocabulary(List.of(tokens));
            Tokenizer tokenizer = switch (entry(description, TOKENIZER)) {
                case CHARACTERS -> new Characters(vocabulary);
                case CASED -> new WordPiece(vocabulary, false);
                case UNCASED -> new WordPiece(vocabulary, true);
                default -> throw new IllegalArgumentException("its tokenizer is not known");
            };
            return new Lexicon(tokenizer, counts, limit);
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw new UserException(
                    "the model's vocabulary is damaged: " + Line.quote(String.valueOf(e.getMessage())), e);
        }
    }

    private static String entry(Map<String, String> description, String key) {
        String value = description.get(key);
        if (value == null) {
            throw new IllegalArgumentException("it has no " + key);
        }
        return value;
    }

    Map<String, String> description() {
        String kind = tokenizer instanceof WordPiece pieces ? (pieces.lowercase() ? UNCASED : CASED) : CHARACTERS;
        return Map.of(
                TOKENIZER, kind,
                TOKENS, JSON.valueToTree(tokenizer.vocabulary().tokens()).toString(),
                COUNTS, JSON.valueToTree(counts).toString(),
                LIMIT, Integer.toString(limit));
    }

    /** Returns the token for what cannot be spelled or, if there is none, the first number past the vocabulary. */
    int unknown() {
        int id = tokenizer.vocabulary().id(Vocabulary.UNKNOWN);
        return id == Vocabulary.ABSENT ? counts.length : id;
    }

    /** Returns the log of each token's share, as if each had occurred half a time more. */
    float[] logPrior() {
        double total = Arrays.stream(counts).sum() + counts.length / 2.0;
        float[] prior = new float[counts.length];
        for (int id = 0; id < counts.length; id++) {
            prior[id] = (float) Math.log((counts[id] + 0.5) / total);
        }
        return prior;
    }
}
