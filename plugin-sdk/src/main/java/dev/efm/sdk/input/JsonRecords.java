package dev.efm.sdk.input;

import dev.efm.api.UserException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a file into the texts of its JSON records, and leaves parsing them to the caller. A record is a line, or an
 * indented block, or an item of one array that holds them all. Comments and a comma after a record are passed over.
 */
public final class JsonRecords {
    private static final int HEAD = 50;
    private static final Pattern OPENING = Pattern.compile("(\\[*+)(\\{?)");

    private final TextInput input;
    private final Consumer<Line> sink;
    private final StringBuilder record = new StringBuilder();
    private int firstLine;
    private boolean isGarbled;
    private int depth;

    private JsonRecords(TextInput input, Consumer<Line> sink) {
        this.input = input;
        this.sink = sink;
    }

    /** Returns the first lines of an input without taking them, trimmed, and less those that are blank or comments. */
    public static List<String> head(TextInput input) {
        return input.peek(HEAD).stream()
                .filter(line -> !isFiller(line))
                .map(line -> Line.trim(line.text()))
                .toList();
    }

    /**
     * Hands over each record's text, with the number of its first line.
     *
     * @param listDepth the most {@code [} that a record starts with; a file that starts with more is one array
     * @throws UserException if that array does not end, or a record has more than {@link TextInput#MAX_LINE} characters
     */
    public static void read(TextInput input, int listDepth, Consumer<Line> sink) {
        Matcher opening = OPENING.matcher(String.join("", head(input)).replaceAll("\\s", ""));
        int lists = opening.lookingAt() ? opening.group(1).length() : 0;
        JsonRecords records = new JsonRecords(input, sink);
        if (lists > listDepth || (lists > 0 && !opening.group(2).isEmpty())) {
            records.items();
        }
        records.lines();
    }

    private void lines() {
        int margin = 0;
        for (Line line = next(); line != null; line = next()) {
            // A record that is cut short must not take the next one with it.
            String text = line.text().stripLeading();
            int indent = line.text().length() - text.length();
            if (record.isEmpty() || (indent <= margin && !text.startsWith("}") && !text.startsWith("]"))) {
                flush();
                margin = indent;
            }
            for (int at = 0; at < line.text().length(); ) {
                at = take(line, at);
            }
            if (depth <= 0) {
                flush();
            }
        }
        flush();
    }

    private void items() {
        Line line = Objects.requireNonNull(next());
        int start = line.number();
        for (int at = line.text().indexOf('[') + 1; line != null; line = next(), at = 0) {
            while (at < line.text().length()) {
                char c = line.text().charAt(at);
                if (depth > 0 || (c != ',' && c != ']')) {
                    at = take(line, at);
                    continue;
                }
                flush();
                at++;
                if (c == ']' && Line.trim(line.text().substring(at)).matches(",?")) {
                    return;
                }
                if (c == ']') {
                    throw new UserException(input.place(line.number()) + ": there is text after the JSON array's end");
                }
            }
        }
        throw new UserException(input.place(start) + ": the JSON array never ends; the file may be cut short");
    }

    /** Adds a character, or a whole string, to the record, and returns the place after it. */
    private int take(Line line, int at) {
        String text = line.text();
        char c = text.charAt(at);
        int end = at + 1;
        if (c == '"') {
            while (end < text.length() && text.charAt(end) != '"') {
                end += text.charAt(end) == '\\' ? 2 : 1;
            }
            end = Math.min(text.length(), end + 1);
        }
        depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
        if (record.isEmpty() && Line.isSpace(c)) {
            return end;
        }
        if (record.isEmpty()) {
            firstLine = line.number();
        } else if (at == 0) {
            record.append('\n');
        }
        record.append(text, at, end);
        isGarbled |= line.isGarbled();
        if (record.length() > TextInput.MAX_LINE) {
            throw new UserException(input.place(firstLine) + ": the record is longer than the limit of "
                    + TextInput.MAX_LINE + " characters");
        }
        return end;
    }

    private void flush() {
        String text = Line.trim(record.toString());
        if (!text.isEmpty()) {
            sink.accept(
                    new Line(firstLine, text.endsWith(",") ? text.substring(0, text.length() - 1) : text, isGarbled));
        }
        record.setLength(0);
        isGarbled = false;
        depth = 0;
    }

    private @Nullable Line next() {
        Line line = input.next();
        while (line != null && isFiller(line)) {
            line = input.next();
        }
        return line;
    }

    private static boolean isFiller(Line line) {
        return line.isFiller() || Line.trim(line.text()).startsWith("//");
    }
}
