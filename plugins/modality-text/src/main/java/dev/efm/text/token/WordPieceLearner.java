package dev.efm.text.token;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Learns a WordPiece vocabulary that spells a corpus in few tokens. It starts from far too many pieces, and in rounds
 * drops those whose loss would add the fewest tokens. Unlike merging pairs, this keeps no piece that is only a step
 * towards a longer one.
 */
public final class WordPieceLearner {
    private static final int MOST_WORDS = 100_000;
    private static final int LONGEST_PART = 10;
    private static final int SURPLUS = 4;
    private static final double KEPT = 0.75;

    private final List<Map.Entry<String, Long>> words;
    private final Set<String> alphabet = new HashSet<>();
    private final Set<String> pieces = new HashSet<>();

    private WordPieceLearner(Map<String, Long> counts) {
        words = commonest(counts, MOST_WORDS).stream()
                .filter(word -> word.getKey().length() <= WordPiece.LONGEST_WORD)
                .toList();
    }

    /**
     * Returns the special tokens and then the pieces, most useful first: fewer than {@code size} if the words need fewer.
     *
     * @param counts how often each word occurs
     */
    public static Vocabulary learn(Map<String, Long> counts, List<String> special, int size) {
        WordPieceLearner learner = new WordPieceLearner(counts);
        int room = size - special.size();
        learner.seed(room);
        room -= learner.alphabet.size();
        List<String> kept;
        do {
            int wanted = Math.max(room, (int) (KEPT * learner.pieces.size()));
            kept = keys(commonest(learner.worth(), wanted));
            learner.pieces.retainAll(new HashSet<>(kept));
        } while (kept.size() > room);
        List<String> tokens = new ArrayList<>(special);
        tokens.addAll(new TreeSet<>(learner.alphabet));
        tokens.addAll(kept);
        return new Vocabulary(tokens);
    }

    /** Returns the entries with the greatest counts, ties in the order of their keys. */
    public static List<Map.Entry<String, Long>> commonest(Map<String, Long> counts, int most) {
        return counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(most)
                .toList();
    }

    private static List<String> keys(List<Map.Entry<String, Long>> entries) {
        return entries.stream().map(Map.Entry::getKey).toList();
    }

    /** Single characters take at most half the room. Words with the rarest of them are then unknown. */
    private void seed(int room) {
        Map<String, Long> characters = new HashMap<>();
        Map<String, Long> parts = new HashMap<>();
        for (int rank = 0; rank < words.size(); rank++) {
            String word = words.get(rank).getKey();
            long count = words.get(rank).getValue();
            // The commonest words will be tokens, so their parts would serve nothing.
            int longest = rank < room / 2 ? 1 : LONGEST_PART;
            for (int start = 0; start < word.length(); start = word.offsetByCodePoints(start, 1)) {
                for (int length = 1, end = start; length <= longest && end < word.length(); length++) {
                    end = word.offsetByCodePoints(end, 1);
                    (length == 1 ? characters : parts).merge(WordPiece.piece(word, start, end), count, Long::sum);
                }
            }
        }
        alphabet.addAll(keys(commonest(characters, room / 2)));
        parts.values().removeIf(count -> count < 2);
        pieces.addAll(keys(commonest(parts, SURPLUS * room)));
        pieces.addAll(keys(words.subList(0, Math.min(words.size(), 2 * room))));
        pieces.removeAll(alphabet);
    }

    /** Returns, for each piece that is used, how many more tokens the corpus would take without it. */
    private Map<String, Long> worth() {
        Map<String, Long> worth = new HashMap<>();
        Predicate<String> known = piece -> pieces.contains(piece) || alphabet.contains(piece);
        for (Map.Entry<String, Long> word : words) {
            List<String> used = WordPiece.pieces(word.getKey(), known);
            for (String piece : used) {
                if (pieces.contains(piece)) {
                    int without = WordPiece.pieces(word.getKey(), other -> !other.equals(piece) && known.test(other))
                            .size();
                    int extra = without == 0 ? word.getKey().length() : without - used.size();
                    worth.merge(piece, word.getValue() * extra, Long::sum);
                }
            }
        }
        return worth;
    }
}
