package dev.efm.api.settings;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The settings of one run, as text.
 *
 * @param values the value of each key that has one, sorted by key
 */
public record Settings(Map<String, String> values) {
    /** Every setting at its default. */
    public static final Settings DEFAULTS = new Settings(Map.of());

    /** Copies and sorts the values. */
    public Settings {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** Returns the value of a setting, or its default. */
    public <T> T get(Setting<T> setting) {
        String text = values.get(setting.key());
        return text == null ? setting.fallback() : setting.parse(text);
    }

    /** Returns these settings with others laid over them. */
    public Settings with(Map<String, String> overrides) {
        Map<String, String> merged = new TreeMap<>(values);
        merged.putAll(overrides);
        return new Settings(merged);
    }
}
