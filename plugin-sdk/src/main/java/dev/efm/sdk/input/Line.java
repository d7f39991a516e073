package dev.efm.sdk.input;

import java.util.regex.Pattern;

/**
 * A line of a text file.
 *
 * @param number its place in the file, from 1
 * @param text what it holds, without its line end
 * @param isGarbled whether its code page is unknown, so that only its ASCII characters can be trusted
 */
public record Line(int number, String text, boolean isGarbled) {
    /** Why a garbled line is no use as text. */
    public static final String GARBLED =
            "its code page is neither Unicode nor Windows-1252, so its letters are unknown;"
                    + " save the file as UTF-8, as by iconv -f CP1251 -t UTF-8";

    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|[A-Z/0]+[!?])");
    private static final int EXCERPT = 60;

    /** Makes a line that is not garbled. */
    public Line(int number, String text) {
        this(number, text, false);
    }

    /** Returns the line as {@link #trim} leaves it. */
    public Line trimmed() {
        return new Line(number, trim(text), isGarbled);
    }

    /** Returns whether the line is blank, a {@code #} comment or a Markdown code fence. */
    public boolean isFiller() {
        String trimmed = trim(text);
        return trimmed.isEmpty()
                || trimmed.startsWith("```")
                || (trimmed.startsWith("#")
                        && !SPREADSHEET_ERROR.matcher(trimmed).lookingAt());
    }

    /** Removes white space from both ends, including no-break spaces, byte-order marks and NUL padding. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (end > start && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Returns whether {@link #trim} removes a character. */
    public static boolean isSpace(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }

    /** Returns a user's text in quotes, short and free of control characters, for a message. */
    public static String quote(String text) {
        String shown = text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }
}
