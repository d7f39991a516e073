package dev.efm.text;

import dev.efm.api.UserException;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.text.token.Tokenizer;
import dev.efm.text.token.Vocabulary;
import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Texts with blanks: reads them from users, and makes them of examples for training.
 *
 * @param atEndOnly whether the model's operator only appends, so that a blank can only end a text
 */
record Templates(Tokenizer tokenizer, int limit, boolean atEndOnly) {
    private static final Pattern BLANK = Pattern.compile("_{3,}");
    private static final int MOST_BLANKS = 3;
    private static final double CONTINUATIONS = 0.2;
    private static final double MEAN_EXTRA_WORDS = 2.5;

    /** Returns a template's tokens as given elements, with every gap closed but its blanks. */
    Datum parse(String template) {
        String[] fixed = BLANK.split(template, -1);
        if (fixed.length == 1) {
            throw new UserException("the template has no blank; write ___ where text should grow");
        }
        IntStream.Builder tokens = IntStream.builder();
        BitSet blanks = new BitSet();
        int size = 0;
        for (int i = 0; i < fixed.length; i++) {
            if (i > 0) {
                blanks.set(size);
            }
            int[] ids = tokenizer.encode(fixed[i], Vocabulary.ABSENT);
            Arrays.stream(ids).forEach(tokens);
            size += ids.length;
        }
        if (size >= limit) {
            throw new UserException(
                    "the template's " + size + " tokens leave no room under the model's limit of " + limit);
        }
        if (atEndOnly && blanks.nextSetBit(0) < size) {
            throw new UserException("this model grows left to right, so a blank can only end a template;"
                    + " train with expand=positional to fill others");
        }
        return Datum.of(Array.ofIndices(tokens.build().toArray(), size))
                .withGiven(token -> true)
                .withClosedGaps(gap -> !blanks.get(gap));
    }

    /** Returns an example with all of it given but its end, or but a few runs of whole words. */
    Datum blank(Datum example, RandomGenerator random) {
        int[] ids = example.values(Part.ELEMENTS).indices();
        int[] starts = IntStream.rangeClosed(0, ids.length)
                .filter(i -> i == 0 || i == ids.length || tokenizer.startsWord(ids[i]))
                .toArray();
        int words = starts.length - 1;
        BitSet hidden = new BitSet();
        if (atEndOnly || random.nextDouble() < CONTINUATIONS) {
            hidden.set(starts[random.nextInt(words)], ids.length);
        } else {
            // Users mostly give a few words and leave the rest, or give a whole text and leave a few words.
            double mean = random.nextBoolean() ? MEAN_EXTRA_WORDS : words / 2.0;
            for (int left = 1 + random.nextInt(MOST_BLANKS); left > 0; left--) {
                int length = Math.min(words, 1 + (int) (random.nextExponential() * mean));
                int first = random.nextInt(words - length + 1);
                hidden.set(starts[first], starts[first + length]);
            }
        }
        BitSet open = new BitSet();
        for (int i = 0, given = 0; i < ids.length; i++) {
            if (hidden.get(i)) {
                open.set(given);
            } else {
                given++;
            }
        }
        return example.withGiven(i -> !hidden.get(i)).withClosedGaps(gap -> !open.get(gap));
    }
}
