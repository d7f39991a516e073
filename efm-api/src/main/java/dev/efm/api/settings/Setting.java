package dev.efm.api.settings;

import dev.efm.api.UserException;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;

/**
 * The declaration of one setting.
 *
 * @param <T> the type of its value
 * @param key its dotted name, as in {@code --set key=value}
 * @param type what it accepts, in words that complete "expected ..."
 * @param fallback the value when neither the recipe nor the user gives one
 * @param help one line on what it does
 * @param parser reads a value, and throws {@link IllegalArgumentException} for one that is not of the type
 */
public record Setting<T>(String key, String type, T fallback, String help, Function<String, T> parser) {
    /** Declares a whole number from {@code min} to {@code max}. */
    public static Setting<Integer> integer(String key, int fallback, int min, int max, String help) {
        return new Setting<>(key, "a whole number from " + min + " to " + max, fallback, help, text -> {
            int value = Integer.parseInt(text.replaceAll("(?<=\\d)_(?=\\d)", ""));
            return accept(value, value >= min && value <= max);
        });
    }

    /** Declares a number from {@code min} to {@code max}. */
    public static Setting<Double> number(String key, double fallback, double min, double max, String help) {
        return new Setting<>(key, "a number from " + plain(min) + " to " + plain(max), fallback, help, text -> {
            // Double.parseDouble would take 1d, which is no day, for 1.
            double value = new BigDecimal(text).doubleValue();
            return accept(value, value >= min && value <= max);
        });
    }

    /** Declares a switch. */
    public static Setting<Boolean> flag(String key, boolean fallback, String help) {
        return new Setting<>(
                key,
                "true or false",
                fallback,
                help,
                text -> accept(text.matches("(?i)true|yes|on"), text.matches("(?i)true|yes|on|false|no|off")));
    }

    /** Declares a choice among words, of which the first is the default. */
    public static Setting<String> choice(String key, List<String> words, String help) {
        return new Setting<>(
                key,
                "one of " + String.join(", ", words),
                words.get(0),
                help,
                text -> accept(text, words.contains(text)));
    }

    /** Declares free text. */
    public static Setting<String> text(String key, String fallback, String help) {
        return new Setting<>(key, "text", fallback, help, text -> text);
    }

    /**
     * Reads a value.
     *
     * @throws UserException if the text is not of this setting's type
     */
    public T parse(String text) {
        try {
            return parser.apply(text.strip());
        } catch (IllegalArgumentException e) {
            throw new UserException("setting " + key + ": expected " + type + ", but got '" + text + "'", e);
        }
    }

    private static <T> T accept(T value, boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException("out of range: " + value);
        }
        return value;
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
