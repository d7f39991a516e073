package dev.efm.text.token;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.TextInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tokens of a model, numbered from 0. */
public final class Vocabulary {
    /** Stands for a word that the other tokens cannot spell. */
    public static final String UNKNOWN = "[UNK]";

    /** Ends each sample of a packed block. */
    public static final String SEPARATOR = "[SEP]";

    /** Opens a packed block, if the vocabulary has it. */
    public static final String OPENER = "[CLS]";

    /** What {@link #id} returns for a token that is not there. */
    public static final int ABSENT = -1;

    /** The most tokens. */
    public static final int LARGEST = 1 << 18;

    private final List<String> tokens;
    private final Map<String, Integer> ids = new HashMap<>();

    /** Numbers the tokens in their order. A token that is listed twice has its last number, as in BERT. */
    public Vocabulary(List<String> tokens) {
        this.tokens = List.copyOf(tokens);
        for (int id = 0; id < tokens.size(); id++) {
            ids.put(tokens.get(id), id);
        }
    }

    /** Reads a BERT {@code vocab.txt}, in which line k + 1 holds token k. */
    public static Vocabulary read(Path file) {
        List<String> tokens = new ArrayList<>();
        try (TextInput input = TextInput.open(file, Notices.IGNORE)) {
            for (Line line = input.next(); line != null; line = input.next()) {
                String token = Line.trim(line.text());
                if (token.contains(" ") || token.contains("\t") || tokens.size() == LARGEST) {
                    throw new UserException(
                            input.place(line.number()) + ": a vocabulary has one token on each of up to " + LARGEST
                                    + " lines and nothing else, unlike " + Line.quote(token));
                }
                tokens.add(token);
            }
        }
        while (!tokens.isEmpty() && tokens.get(tokens.size() - 1).isEmpty()) {
            tokens.remove(tokens.size() - 1);
        }
        if (tokens.size() < 2) {
            throw new UserException(file + " lists fewer than two tokens; a vocabulary has one on each line");
        }
        return new Vocabulary(tokens);
    }

    /** Returns the tokens, in order. */
    public List<String> tokens() {
        return tokens;
    }

    /** Returns the number of tokens, V. */
    public int size() {
        return tokens.size();
    }

    /** Returns a token's number, or {@link #ABSENT}. */
    public int id(String token) {
        return ids.getOrDefault(token, ABSENT);
    }

    /** Returns the token of a number. */
    public String token(int id) {
        return tokens.get(id);
    }
}
