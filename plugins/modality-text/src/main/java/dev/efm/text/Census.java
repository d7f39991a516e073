package dev.efm.text;

import dev.efm.api.UserException;
import dev.efm.api.data.Survey;
import dev.efm.api.settings.Settings;
import dev.efm.text.token.Characters;
import dev.efm.text.token.Tokenizer;
import dev.efm.text.token.Vocabulary;
import dev.efm.text.token.WordPiece;
import dev.efm.text.token.WordPieceLearner;
import dev.efm.text.token.Words;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts the words and characters of a corpus as it goes by, in bounded memory, and makes a lexicon of them. */
final class Census implements Survey<String> {
    private static final int MOST_WORDS = 500_000;
    private static final int WORDS_IN_PROSE = 4;

    private final Settings settings;
    private final boolean lowercase;
    private final boolean countsWords;
    private final @Nullable Vocabulary supplied;
    private final Map<String, Long> words = new HashMap<>();
    private final long[] characters = new long[Character.MAX_CODE_POINT + 1];
    private long samples;
    private int longest;

    Census(Settings settings) {
        this.settings = settings;
        this.lowercase = settings.get(TextKeys.LOWERCASE);
        this.countsWords = !settings.get(TextKeys.TOKENIZER).equals("characters");
        String file = settings.get(TextKeys.VOCABULARY);
        if (!file.isEmpty() && !countsWords) {
            throw new UserException(
                    "text.vocabulary names a WordPiece vocabulary, which text.tokenizer=characters cannot use");
        }
        try {
            this.supplied = file.isEmpty() ? null : Vocabulary.read(Path.of(file));
        } catch (UserException | InvalidPathException e) {
            throw new UserException("setting text.vocabulary: " + e.getMessage(), e);
        }
    }

    @Override
    public void accept(String sample) {
        samples++;
        longest = Math.max(longest, sample.codePointCount(0, sample.length()));
        sample.codePoints().forEach(point -> characters[point]++);
        if (!countsWords) {
            return;
        }
        for (String word : Words.of(sample, lowercase)) {
            if (word.length() <= 2 * WordPiece.LONGEST_WORD) {
                words.merge(word, 1L, Long::sum);
            }
        }
        if (words.size() > MOST_WORDS) {
            List<Map.Entry<String, Long>> kept = WordPieceLearner.commonest(words, MOST_WORDS / 2);
            words.clear();
            kept.forEach(word -> words.put(word.getKey(), word.getValue()));
        }
    }

    @Override
    public Map<String, String> description() {
        boolean packs = settings.get(TextKeys.PACK);
        Lexicon lexicon = isProse() ? ofWords(packs) : ofCharacters(packs);
        if (packs) {
            int separator = lexicon.tokenizer().vocabulary().id(Vocabulary.SEPARATOR);
            if (separator != Vocabulary.ABSENT) {
                lexicon.counts()[separator] += samples;
            }
        }
        return lexicon.description();
    }

    private boolean isProse() {
        return switch (settings.get(TextKeys.TOKENIZER)) {
            case "auto" -> supplied != null || characters[' '] + characters['\t'] >= (WORDS_IN_PROSE - 1) * samples;
            case "wordpiece" -> true;
            default -> false;
        };
    }

    /** No sample has more tokens than characters, so the longest one bounds the limit. */
    private int limit(boolean packs) {
        int most = settings.get(TextKeys.MAX_LENGTH);
        return packs ? most : Math.max(1, Math.min(most, longest));
    }

    private Lexicon ofWords(boolean packs) {
        List<String> special = packs ? List.of(Vocabulary.UNKNOWN, Vocabulary.SEPARATOR) : List.of(Vocabulary.UNKNOWN);
        Vocabulary vocabulary =
                supplied != null ? supplied : WordPieceLearner.learn(words, special, settings.get(TextKeys.SIZE));
        Tokenizer tokenizer = new WordPiece(vocabulary, lowercase);
        long[] counts = new long[vocabulary.size()];
        Lexicon lexicon = new Lexicon(tokenizer, counts, limit(packs));
        words.forEach((word, count) -> {
            for (int id : tokenizer.encode(word, lexicon.unknown())) {
                if (id < counts.length) {
                    counts[id] += count;
                }
            }
        });
        return lexicon;
    }

    private Lexicon ofCharacters(boolean packs) {
        int[] seen = IntStream.range(0, characters.length)
                .filter(point -> characters[point] > 0)
                .toArray();
        List<String> tokens = new ArrayList<>(
                Arrays.stream(seen).mapToObj(Character::toString).toList());
        if (packs) {
            tokens.add(Vocabulary.SEPARATOR);
        }
        long[] counts = new long[tokens.size()];
        Arrays.setAll(counts, id -> id < seen.length ? characters[seen[id]] : 0);
        return new Lexicon(new Characters(new Vocabulary(tokens)), counts, limit(packs));
    }
}
