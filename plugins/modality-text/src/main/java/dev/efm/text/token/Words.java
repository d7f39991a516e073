package dev.efm.text.token;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** BERT's first pass: it cleans a text, and splits it at white space and around punctuation and Chinese characters. */
public final class Words {
    /** The first and last code points of the blocks that BERT takes for Chinese, as Hugging Face has them. */
    private static final int[] IDEOGRAPHS = {
        0x3400, 0x4DBF, 0x4E00, 0x9FFF, 0xF900, 0xFAFF, 0x20000, 0x2A6DF, 0x2A700, 0x2B81F, 0x2B920, 0x2CEAF, 0x2F800,
        0x2FA1F
    };

    private Words() {}

    /**
     * Returns the words of a text.
     *
     * @param lowercase whether to drop case and accents, as an uncased BERT does
     */
    public static List<String> of(String text, boolean lowercase) {
        String source = lowercase ? Normalizer.normalize(text, Normalizer.Form.NFD) : text;
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        for (int at = 0; at < source.length(); ) {
            int point = source.codePointAt(at);
            at += Character.charCount(point);
            if (isSpace(point)) {
                flush(word, words);
            } else if (isPunctuation(point) || isIdeograph(point)) {
                flush(word, words);
                words.add(Character.toString(point));
            } else if (!isControl(point) && !(lowercase && Character.getType(point) == Character.NON_SPACING_MARK)) {
                word.appendCodePoint(lowercase ? Character.toLowerCase(point) : point);
            }
        }
        flush(word, words);
        return words;
    }

    private static void flush(StringBuilder word, List<String> words) {
        if (!word.isEmpty()) {
            words.add(word.toString());
            word.setLength(0);
        }
    }

    private static boolean isSpace(int point) {
        return point == '\t' || point == '\n' || point == '\r' || Character.isSpaceChar(point);
    }

    private static boolean isControl(int point) {
        return switch (Character.getType(point)) {
            case Character.CONTROL, Character.FORMAT, Character.PRIVATE_USE, Character.SURROGATE -> true;
            default -> point == 0xFFFD;
        };
    }

    /** Every ASCII symbol counts, though Unicode does not call $ or + punctuation. */
    private static boolean isPunctuation(int point) {
        return switch (Character.getType(point)) {
            case Character.CONNECTOR_PUNCTUATION,
                    Character.DASH_PUNCTUATION,
                    Character.START_PUNCTUATION,
                    Character.END_PUNCTUATION,
                    Character.INITIAL_QUOTE_PUNCTUATION,
                    Character.FINAL_QUOTE_PUNCTUATION,
                    Character.OTHER_PUNCTUATION -> true;
            default -> point > ' ' && point <= '~' && !Character.isLetterOrDigit(point);
        };
    }

    private static boolean isIdeograph(int point) {
        for (int i = 0; i < IDEOGRAPHS.length && point >= IDEOGRAPHS[i]; i += 2) {
            if (point <= IDEOGRAPHS[i + 1]) {
                return true;
            }
        }
        return false;
    }
}
