package dev.efm.sdk.input;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a user's file: plain or gzipped; UTF-8, UTF-16 or UTF-32; with any line ends. A line that is not valid
 * UTF-8 is read as Windows-1252, or marked {@link Line#isGarbled} if it cannot be that, and a note says so once.
 * Every failure is a {@link UserException}.
 */
public final class TextInput implements AutoCloseable {
    /** The most characters in a line. In UTF-8 the limit is on its bytes. */
    public static final int MAX_LINE = 1_000_000;

    private final String name;
    private final Notices notices;
    private final Reader reader;
    private final boolean isWide;
    private final LineDecoder decoder;
    private final char[] buffer = new char[1 << 14];
    private final Deque<Line> ahead = new ArrayDeque<>();
    private int position;
    private int filled;
    private int lines;
    private boolean afterReturn;

    private TextInput(InputStream raw, String name, Notices notices) throws IOException {
        InputStream bytes = Bytes.unpack(raw);
        Optional<Charset> wide = Bytes.wideCharset(bytes, name);
        this.name = name;
        this.notices = notices;
        this.isWide = wide.isPresent();
        this.decoder = new LineDecoder(name, notices);
        // Latin-1 keeps the bytes as they are, so that each line can be decoded by itself.
        this.reader = new InputStreamReader(bytes, wide.orElse(StandardCharsets.ISO_8859_1));
    }

    /** Opens a file, or standard input for {@code -}. A file that is missing, empty or not text is an error. */
    public static TextInput open(Path file, Notices notices) {
        if (file.toString().equals("-")) {
            return of(Bytes.standardInput(), "standard input", notices);
        }
        try {
            return of(Bytes.open(file), file.toString(), notices);
        } catch (IOException e) {
            throw failure(file.toString(), e);
        }
    }

    /** Reads a stream, and closes it when it is closed itself. Messages call it by the name. */
    public static TextInput of(InputStream bytes, String name, Notices notices) {
        try {
            TextInput input = new TextInput(bytes, name, notices);
            if (input.peek(1).isEmpty()) {
                throw new UserException(name + " is empty");
            }
            return input;
        } catch (IOException | UserException e) {
            try {
                bytes.close();
            } catch (IOException closing) {
                e.addSuppressed(closing);
            }
            throw e instanceof UserException refusal ? refusal : failure(name, e);
        }
    }

    /** Returns what messages call the input. */
    public String name() {
        return name;
    }

    /** Returns the extension in lower case, not counting {@code .gz}, or nothing: {@code csv} for a.CSV.gz. */
    public String extension() {
        Matcher match = Pattern.compile("\\.(\\w+)$")
                .matcher(name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", ""));
        return match.find() ? match.group(1) : "";
    }

    /** Returns a place for a message, as {@code train.smi:17}. */
    public String place(int line) {
        return name + ":" + line;
    }

    /** Returns where facts about this input are reported. */
    public Notices notices() {
        return notices;
    }

    /** Returns the next line, or null at the end. */
    public @Nullable Line next() {
        return ahead.isEmpty() ? read() : ahead.poll();
    }

    /** Returns the next lines without taking them: fewer at the end, or once they hold {@link #MAX_LINE} characters. */
    public List<Line> peek(int count) {
        long held = ahead.stream().mapToLong(line -> line.text().length()).sum();
        while (ahead.size() < count && held < MAX_LINE) {
            Line line = read();
            if (line == null) {
                break;
            }
            ahead.add(line);
            held += line.text().length();
        }
        return ahead.stream().limit(count).toList();
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw failure(name, e);
        }
    }

    private @Nullable Line read() {
        StringBuilder text = new StringBuilder();
        int seen = 0;
        while (position < filled || fill()) {
            char c = buffer[position++];
            boolean endsPair = afterReturn && c == '\n';
            afterReturn = c == '\r';
            if (endsPair) {
                continue;
            }
            if (c == '\n' || c == '\r') {
                return line(text.toString(), seen);
            }
            if (text.length() == MAX_LINE) {
                throw new UserException(place(lines + 1) + ": the line is longer than the limit of " + MAX_LINE
                        + " characters; put one record on each line");
            }
            seen |= c;
            text.append(c);
        }
        return text.isEmpty() ? null : line(text.toString(), seen);
    }

    private boolean fill() {
        try {
            position = 0;
            filled = reader.read(buffer);
            return filled > 0;
        } catch (IOException e) {
            throw failure(name, e);
        }
    }

    /** Makes a line of raw text, all of whose characters have been or-ed into {@code seen}. */
    private Line line(String raw, int seen) {
        lines++;
        Line line = isWide || seen < 0x80 ? new Line(lines, raw) : decoder.decode(lines, raw);
        // Files that were joined end to end have a byte-order mark at each seam.
        return line.text().startsWith("\ufeff") ? new Line(lines, line.text().substring(1), line.isGarbled()) : line;
    }

    private static UserException failure(String name, Exception cause) {
        String reason = String.valueOf(cause.getMessage());
        if (cause instanceof NoSuchFileException) {
            reason = "there is no such file";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission is denied";
        } else if (cause instanceof EOFException || cause instanceof ZipException) {
            reason = "its gzip data is cut short or damaged";
        }
        return new UserException("cannot read " + name + ": " + reason, cause);
    }
}
