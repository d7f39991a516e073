package dev.efm.text.token;

import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * BERT's tokenizer: each word is cut greedily into the longest pieces that the vocabulary has. A piece that goes on from
 * another is written with {@code ##} before it.
 *
 * @param lowercase whether case and accents are dropped
 */
public record WordPiece(Vocabulary vocabulary, boolean lowercase) implements Tokenizer {
    static final String CONTINUES = "##";

    /** A word of more characters is unknown. */
    public static final int LONGEST_WORD = 100;

    private static final Pattern SPECIAL = Pattern.compile("\\[(UNK|SEP|CLS|PAD|MASK)]");

    @Override
    public int[] encode(String text, int unknown) {
        IntStream.Builder ids = IntStream.builder();
        int done = 0;
        for (Matcher special = SPECIAL.matcher(text); special.find(); ) {
            int id = vocabulary.id(special.group());
            if (id != Vocabulary.ABSENT) {
                spell(text.substring(done, special.start()), unknown, ids);
                ids.add(id);
                done = special.end();
            }
        }
        spell(text.substring(done), unknown, ids);
        return ids.build().toArray();
    }

    private void spell(String text, int unknown, IntStream.Builder ids) {
        for (String word : Words.of(text, lowercase)) {
            List<String> pieces = pieces(word, piece -> vocabulary.id(piece) != Vocabulary.ABSENT);
            pieces.forEach(piece -> ids.add(vocabulary.id(piece)));
            if (pieces.isEmpty() && unknown == Vocabulary.ABSENT) {
                throw new UserException("the model's vocabulary cannot spell " + Line.quote(word));
            } else if (pieces.isEmpty()) {
                ids.add(unknown);
            }
        }
    }

    /** Returns the pieces of a word, or none if some part of it is not known. */
    static List<String> pieces(String word, Predicate<String> known) {
        if (word.codePointCount(0, word.length()) > LONGEST_WORD) {
            return List.of();
        }
        List<String> pieces = new ArrayList<>();
        for (int start = 0, end = word.length(); start < word.length(); ) {
            String piece = piece(word, start, end);
            if (known.test(piece)) {
                pieces.add(piece);
                start = end;
                end = word.length();
            } else if ((end = word.offsetByCodePoints(end, -1)) == start) {
                return List.of();
            }
        }
        return pieces;
    }

    static String piece(String word, int start, int end) {
        return start == 0 ? word.substring(0, end) : CONTINUES + word.substring(start, end);
    }

    /** Words and punctuation marks are parted by single spaces, since the tokens do not keep the original spacing. */
    @Override
    public String decode(int[] ids) {
        StringBuilder text = new StringBuilder();
        for (int id : ids) {
            String token = vocabulary.token(id);
            if (!startsWord(id)) {
                text.append(token, CONTINUES.length(), token.length());
            } else {
                text.append(text.isEmpty() ? "" : " ").append(token);
            }
        }
        return text.toString();
    }

    @Override
    public boolean startsWord(int id) {
        return !vocabulary.token(id).startsWith(CONTINUES);
    }
}
