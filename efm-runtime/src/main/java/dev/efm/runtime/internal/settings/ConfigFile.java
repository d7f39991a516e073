package dev.efm.runtime.internal.settings;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.TextInput;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.commons.configuration2.PropertiesConfiguration;
import org.apache.commons.configuration2.ex.ConfigurationException;
import org.apache.commons.configuration2.ex.ConfigurationRuntimeException;

/** Reads a YAML or properties file as plain text values: no interpolation, and no includes. */
public final class ConfigFile {
    private static final Pattern QUOTED = Pattern.compile("^([\"'])(.*)\\1$");
    private static final String BACKSLASH = "; a backslash starts an escape here, so write a path with / or \\\\";

    private ConfigFile() {}

    /** Returns whether a name has the extension of a configuration file. */
    public static boolean isConfig(String name) {
        return name.matches("(?is).*\\.(ya?ml|properties)");
    }

    /** Returns the file's values. Nested YAML keys are joined by dots. */
    public static Map<String, String> read(Path file, Notices notices) {
        if (!isConfig(file.toString())) {
            throw new UserException(file + ": a settings file must end in .yaml, .yml or .properties");
        }
        String text = text(file, notices);
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".properties")
                ? properties(file, text)
                : YamlFile.parse(file, text);
    }

    /** Returns the text, less what copying it from a web page adds: code fences and no-break spaces. */
    private static String text(Path file, Notices notices) {
        StringBuilder text = new StringBuilder();
        try (TextInput input = TextInput.open(file, notices)) {
            for (Line line = input.next(); line != null; line = input.next()) {
                text.append(line.isFiller() ? "" : line.text().replace('\u00a0', ' '))
                        .append('\n');
                if (text.length() > TextInput.MAX_LINE) {
                    throw new UserException(
                            file + " is longer than a settings file's limit of " + TextInput.MAX_LINE + " characters");
                }
            }
        }
        return text.toString();
    }

    private static Map<String, String> properties(Path file, String text) {
        PropertiesConfiguration properties = new PropertiesConfiguration();
        properties.setIncludesAllowed(false);
        try {
            properties.read(new StringReader(text));
        } catch (ConfigurationException | ConfigurationRuntimeException | IllegalArgumentException | IOException e) {
            throw new UserException(file + ": " + e.getMessage() + BACKSLASH, e);
        }
        Map<String, String> values = new TreeMap<>();
        properties.getKeys().forEachRemaining(key -> {
            if (!(properties.getProperty(key) instanceof String value)) {
                throw new UserException(file + ": " + key + " is given twice");
            }
            if (value.chars().anyMatch(Character::isISOControl)) {
                throw new UserException(file + ": " + key + " holds a control character" + BACKSLASH);
            }
            values.put(key, QUOTED.matcher(value.strip()).replaceFirst("$2"));
        });
        return values;
    }
}
