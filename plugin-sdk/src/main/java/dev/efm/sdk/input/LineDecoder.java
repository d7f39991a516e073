package dev.efm.sdk.input;

import dev.efm.api.Notices;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decodes the lines of one file that has a byte for each ASCII letter: as UTF-8, or else as Windows-1252. */
final class LineDecoder {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    /** No UTF-8 character is one high byte long. */
    private static final Pattern LONE_BYTE = Pattern.compile("(?<![\\x80-\\xff])[\\x80-\\xff](?![\\x80-\\xff])");
    /** Western text has neither whole words of high bytes, nor these, which lead the characters of Shift JIS. */
    private static final Pattern FOREIGN =
            Pattern.compile("[\\x80-\\x9f\\xa1-\\xff]{4}|[\\x81\\x83\\x8d\\x8f\\x90\\x9d]");

    private final String name;
    private final Notices notices;
    private boolean notedWestern;
    private boolean isForeign;

    LineDecoder(String name, Notices notices) {
        this.name = name;
        this.notices = notices;
    }

    /** Decodes a line whose characters are its bytes. */
    Line decode(int number, String raw) {
        Optional<String> text = utf8(raw);
        if (text.isPresent()) {
            return new Line(number, text.get());
        }
        // One letter that was typed in another editor leaves the rest of its line in UTF-8.
        String mended = LONE_BYTE.matcher(raw).replaceAll(lone -> rawUtf8(western(lone.group())));
        text = utf8(mended)
                .filter(result -> !isForeign && result.chars().noneMatch(c -> c == '\ufffd' || c == '\u0192'));
        if (text.isEmpty() && !isForeign && FOREIGN.matcher(raw).find()) {
            isForeign = true;
            notices.note(name + ":" + number + ": " + Line.GARBLED);
        }
        if (!isForeign && !notedWestern) {
            notedWestern = true;
            notices.note(name + ":" + number + " is not UTF-8, so such lines are read as Windows-1252;"
                    + " if the file has another code page, save it as UTF-8");
        }
        return new Line(number, text.orElseGet(() -> western(raw)), isForeign);
    }

    private static Optional<String> utf8(String raw) {
        try {
            return Optional.of(StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(raw.getBytes(StandardCharsets.ISO_8859_1)))
                    .toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    private static String western(String raw) {
        return new String(raw.getBytes(StandardCharsets.ISO_8859_1), WESTERN);
    }

    private static String rawUtf8(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }
}
