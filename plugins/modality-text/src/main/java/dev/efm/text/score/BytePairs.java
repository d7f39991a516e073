package dev.efm.text.score;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.TextInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** GPT-2's tokenizer (Radford et al., 2019): byte-pair merges, within words, of a text's UTF-8 bytes. */
final class BytePairs {
    static final String END_OF_TEXT = "<|endoftext|>";

    private static final Pattern WORD = Pattern.compile(
            "'(?:[stmd]|re|ve|ll)| ?\\p{L}+| ?\\p{N}+| ?[^\\s\\p{L}\\p{N}]+|\\s+(?!\\S)|\\s+",
            Pattern.UNICODE_CHARACTER_CLASS);
    private static final long LARGEST_FILE = 64L << 20;

    private final List<String> symbols = symbols();
    private final Map<String, Integer> ids = new HashMap<>();
    private final Map<String, Integer> ranks = new HashMap<>();

    /** Takes the merges in their order, each as two tokens with a space between. */
    private BytePairs(JsonNode vocabulary, List<String> merges, Path source) {
        vocabulary
                .properties()
                .forEach(entry -> ids.put(entry.getKey(), entry.getValue().asInt(-1)));
        merges.forEach(merge -> ranks.putIfAbsent(merge, ranks.size()));
        Stream.of(symbols.stream(), merges.stream().map(merge -> merge.replace(" ", "")), Stream.of(END_OF_TEXT))
                .flatMap(Function.identity())
                .filter(token -> ids.getOrDefault(token, -1) < 0)
                .findFirst()
                .ifPresent(token -> {
                    throw new UserException(source + " is not a byte-level tokenizer like GPT-2's: it lacks the token "
                            + Line.quote(token));
                });
    }

    /** Reads a {@code tokenizer.json}, or a directory that holds one or else {@code vocab.json} and {@code merges.txt}. */
    static BytePairs read(Path source) {
        Path whole = Files.isDirectory(source) ? source.resolve("tokenizer.json") : source;
        List<String> merges = new ArrayList<>();
        if (Files.isRegularFile(whole)) {
            JsonNode model = json(whole).path("model");
            model.path("merges")
                    .forEach(merge -> merges.add(
                            merge.isArray()
                                    ? merge.path(0).asText() + " "
                                            + merge.path(1).asText()
                                    : merge.asText()));
            return new BytePairs(model.path("vocab"), merges, whole);
        }
        if (!Files.isRegularFile(source.resolve("vocab.json"))) {
            throw new UserException("the language model's tokenizer is not at " + source
                    + "; put tokenizer.json, or vocab.json and merges.txt, beside the model, or set text.lm-tokenizer");
        }
        try (TextInput input = TextInput.open(source.resolve("merges.txt"), Notices.IGNORE)) {
            for (Line line = input.next(); line != null; line = input.next()) {
                String merge = Line.trim(line.text());
                if (!merge.isEmpty() && !(line.number() == 1 && merge.startsWith("#version"))) {
                    merges.add(merge);
                }
            }
        }
        return new BytePairs(json(source.resolve("vocab.json")), merges, source);
    }

    private static JsonNode json(Path file) {
        try {
            if (Files.size(file) > LARGEST_FILE) {
                throw new UserException(file + " is too large to be a tokenizer");
            }
            return new ObjectMapper().readTree(file.toFile());
        } catch (JsonProcessingException e) {
            throw new UserException(file + " is not JSON: " + e.getOriginalMessage(), e);
        } catch (IOException e) {
            throw new UserException("cannot read " + file + ": " + e.getMessage(), e);
        }
    }

    /** A byte that is a visible Latin-1 character stands for itself, and the others take the code points from 256 on. */
    private static List<String> symbols() {
        List<String> symbols = new ArrayList<>();
        for (int value = 0, spare = 256; value < 256; value++) {
            boolean visible = (value > ' ' && value <= '~') || (value > 0xA0 && value != 0xAD);
            symbols.add(Character.toString(visible ? value : spare++));
        }
        return symbols;
    }

    int id(String token) {
        return Objects.requireNonNull(ids.get(token), token);
    }

    /** Returns the tokens of a text. All of it is plain text, the spelling of a special token too. */
    int[] encode(String text) {
        return WORD.matcher(text)
                .results()
                .flatMap(word -> merged(word.group()).stream())
                .mapToInt(this::id)
                .toArray();
    }

    private List<String> merged(String word) {
        List<String> parts = new ArrayList<>();
        for (byte value : word.getBytes(StandardCharsets.UTF_8)) {
            parts.add(symbols.get(value & 0xff));
        }
        for (int at = firstMerge(parts); at >= 0; at = firstMerge(parts)) {
            parts.set(at, parts.get(at) + parts.remove(at + 1));
        }
        return parts;
    }

    /** Returns where the pair of the lowest rank first stands, or −1 if no pair merges. */
    private int firstMerge(List<String> parts) {
        int best = -1;
        for (int at = 0, lowest = Integer.MAX_VALUE; at + 1 < parts.size(); at++) {
            int rank = ranks.getOrDefault(parts.get(at) + " " + parts.get(at + 1), Integer.MAX_VALUE);
            if (rank < lowest) {
                lowest = rank;
                best = at;
            }
        }
        return best;
    }
}
