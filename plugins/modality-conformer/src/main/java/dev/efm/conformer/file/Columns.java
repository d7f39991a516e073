package dev.efm.conformer.file;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Fixed-width fields. A formatter would take as long as the network does. */
final class Columns {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

    private Columns() {}

    static void left(StringBuilder text, String value, int width) {
        text.append(value).append(" ".repeat(Math.max(0, width - value.length())));
    }

    static void integer(StringBuilder text, int value, int width) {
        right(text, Integer.toString(value), width);
    }

    /** Ten columns, with four decimals. */
    static void decimal(StringBuilder text, float value) {
        right(
                text,
                Float.isFinite(value)
                        ? BigDecimal.valueOf(Math.round(value * 1e4), 4).toPlainString()
                        : "nan",
                10);
    }

    static String oneLine(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    private static void right(StringBuilder text, String value, int width) {
        text.append(" ".repeat(Math.max(0, width - value.length()))).append(value);
    }
}
