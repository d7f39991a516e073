package dev.efm.text.token;

import dev.efm.api.UserException;

/** Turns text into token numbers and back. It is thread-safe. */
public interface Tokenizer {
    /** Returns its tokens. */
    Vocabulary vocabulary();

    /**
     * Returns the tokens of a text, with {@link Vocabulary#UNKNOWN} for what cannot be spelled.
     *
     * @throws UserException if something cannot be spelled, and the vocabulary has no such token
     */
    default int[] encode(String text) {
        return encode(text, vocabulary().id(Vocabulary.UNKNOWN));
    }

    /**
     * Returns the tokens of a text.
     *
     * @param unknown the token for what cannot be spelled, or {@link Vocabulary#ABSENT} to refuse it
     * @throws UserException naming what it refuses
     */
    int[] encode(String text, int unknown);

    /** Returns the text of tokens. */
    String decode(int[] ids);

    /** Returns whether a token can follow a blank or start its filling, without splitting a word. */
    boolean startsWord(int id);
}
