package dev.efm.text.file;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.sdk.input.JsonRecords;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.Tally;
import dev.efm.sdk.input.TextInput;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a sample from each line, JSON Lines record or FASTA record of a file, holding one at a time. */
public final class TextReader {
    private static final Setting<String> FORMAT = Setting.choice(
            "text.format",
            List.of("auto", "lines", "jsonl", "fasta"),
            "The format of inputs. Auto goes by the extension, and else by the first lines.");
    private static final Setting<String> FIELD =
            Setting.text("text.field", "text", "The field of a JSON Lines record that holds its text.");

    /** The settings that it reads. */
    public static final List<Setting<?>> SETTINGS = List.of(FORMAT, FIELD);

    private static final int HEAD = 20;
    private static final Pattern OBJECT = Pattern.compile("\\[?\\s*\\{\\s*\"[^\"]*\"\\s*:.*}", Pattern.DOTALL);
    private static final Pattern RESIDUES = Pattern.compile("[A-Za-z*._-]+");
    private static final Pattern SPACE = Pattern.compile("[\\s\\h]+");
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();

    private final TextInput input;
    private final Tally tally;
    private final Consumer<String> sink;

    private TextReader(TextInput input, Consumer<String> sink) {
        this.input = input;
        this.tally = new Tally(input, "texts");
        this.sink = sink;
    }

    /** Hands each sample to the sink. Those that cannot be read, or that the sink refuses, go to the notices. */
    public static void read(Path file, Settings settings, Notices notices, Consumer<String> sink) {
        try (TextInput input = TextInput.open(file, notices)) {
            TextReader reader = new TextReader(input, sink);
            switch (settings.get(FORMAT).equals("auto") ? reader.format() : settings.get(FORMAT)) {
                case "jsonl" -> reader.records(settings.get(FIELD));
                case "fasta" -> reader.fasta();
                default -> reader.eachLine(line -> reader.offer(line, line.text()));
            }
            reader.tally.finish();
        }
    }

    private String format() {
        return switch (input.extension()) {
            case "jsonl", "ndjson", "json" -> "jsonl";
            case "fasta", "fa", "faa", "fna", "fas" -> "fasta";
            case "csv", "tsv", "fastq", "fq" ->
                throw new UserException(
                        input.name() + " is named like a table or FASTQ, and"
                                + " text is read from lines, JSON Lines or FASTA; to take each line whole, give --set text.format=lines");
            default -> guess();
        };
    }

    /** Prose may open with a brace or a quotation's &gt;, so the signs must be plain. */
    private String guess() {
        if (OBJECT.matcher(String.join(" ", JsonRecords.head(input))).lookingAt()) {
            return "jsonl";
        }
        List<String> head = input.peek(HEAD).stream()
                .map(line -> Line.trim(line.text()))
                .filter(text -> !text.isEmpty() && !text.startsWith(";"))
                .toList();
        boolean fasta = head.size() > 1
                && head.get(0).startsWith(">")
                && RESIDUES.matcher(head.get(1)).matches();
        return fasta ? "fasta" : "lines";
    }

    /** Gives every line that is not blank, trimmed. */
    private void eachLine(Consumer<Line> action) {
        for (Line line = input.next(); line != null; line = input.next()) {
            Line trimmed = line.trimmed();
            if (!trimmed.text().isEmpty()) {
                action.accept(trimmed);
            }
        }
    }

    private void offer(Line line, String text) {
        if (line.isGarbled() && text.chars().anyMatch(c -> c > '~')) {
            tally.skip(line.number(), Line.GARBLED);
        } else {
            offer(line.number(), text);
        }
    }

    private void offer(int line, String text) {
        if (text.isBlank()) {
            tally.reject(line, "its text is empty");
            return;
        }
        try {
            sink.accept(text);
        } catch (UserException e) {
            tally.reject(line, String.valueOf(e.getMessage()));
            return;
        }
        tally.accept();
    }

    private void records(String field) {
        JsonRecords.read(input, 0, line -> {
            JsonNode record;
            try {
                record = JSON.readTree(line.text());
            } catch (JsonProcessingException e) {
                tally.skip(
                        line.number(),
                        line.isGarbled() ? Line.GARBLED : "it is not one JSON value: " + Line.quote(line.text()));
                return;
            }
            JsonNode text = record.isObject() ? record.path(field) : record;
            if (text.isTextual()) {
                offer(line, text.asText());
            } else if (record.isObject()) {
                String fields =
                        record.properties().stream().map(Map.Entry::getKey).collect(Collectors.joining(", "));
                tally.skip(
                        line.number(),
                        "it has no string in the field " + Line.quote(field) + "; set text.field to one of "
                                + Line.quote(fields));
            } else {
                tally.skip(line.number(), "it is neither a string nor an object; put one record on each line");
            }
        });
    }

    /** Joins the lines under each header, less white space. Headers and ; comments are dropped. */
    private void fasta() {
        StringBuilder sequence = new StringBuilder();
        int header = 0;
        for (Line line = input.next(); line != null; line = input.next()) {
            String text = Line.trim(line.text());
            if (text.startsWith(">")) {
                finish(header, sequence);
                header = line.number();
            } else if (!text.isEmpty() && !text.startsWith(";")) {
                if (header == 0) {
                    tally.skip(line.number(), "a FASTA sequence needs a header line that starts with >");
                } else if (sequence.length() <= TextInput.MAX_LINE) {
                    sequence.append(SPACE.matcher(text).replaceAll(""));
                }
            }
        }
        finish(header, sequence);
    }

    private void finish(int header, StringBuilder sequence) {
        if (sequence.length() > TextInput.MAX_LINE) {
            tally.reject(header, "the sequence is longer than the limit of " + TextInput.MAX_LINE + " characters");
        } else if (header > 0) {
            offer(header, sequence.toString());
        }
        sequence.setLength(0);
    }
}
