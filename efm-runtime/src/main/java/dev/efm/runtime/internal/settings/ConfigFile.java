package dev.efm.runtime.internal.settings;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.TextInput;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.configuration2.AbstractConfiguration;
import org.apache.commons.configuration2.PropertiesConfiguration;
import org.apache.commons.configuration2.YAMLConfiguration;
import org.apache.commons.configuration2.ex.ConfigurationException;
import org.apache.commons.configuration2.ex.ConfigurationRuntimeException;

/** Reads a YAML or properties file as plain text values: no interpolation, and no includes. */
public final class ConfigFile {
    private ConfigFile() {}

    /** Returns whether a name has the extension of a configuration file. */
    public static boolean isConfig(String name) {
        return name.matches("(?is).*\\.(ya?ml|properties)");
    }

    /** Returns the file's values. Nested YAML keys are joined by dots. */
    public static Map<String, String> read(Path file) {
        if (!isConfig(file.toString())) {
            throw new UserException(file + ": a settings file must end in .yaml, .yml or .properties");
        }
        AbstractConfiguration configuration = parse(file, text(file));
        Map<String, String> values = new TreeMap<>();
        configuration.getKeys().forEachRemaining(escaped -> {
            String key = escaped.replace("..", ".");
            Object value = configuration.getProperty(escaped);
            if (value == null
                    || value instanceof Collection
                    || values.put(key, value.toString().strip()) != null) {
                throw new UserException(file + ": " + key + " needs exactly one value");
            }
        });
        return values;
    }

    private static String text(Path file) {
        StringBuilder text = new StringBuilder();
        try (TextInput input = TextInput.open(file, Notices.IGNORE)) {
            for (Line line = input.next(); line != null; line = input.next()) {
                text.append(line.text()).append('\n');
            }
        }
        return text.toString();
    }

    private static AbstractConfiguration parse(Path file, String text) {
        try {
            if (file.toString().toLowerCase(Locale.ROOT).endsWith(".properties")) {
                PropertiesConfiguration properties = new PropertiesConfiguration();
                properties.setIncludesAllowed(false);
                properties.read(new StringReader(text));
                return properties;
            }
            YAMLConfiguration yaml = new YAMLConfiguration();
            yaml.read(new StringReader(text));
            return yaml;
        } catch (ConfigurationException | ConfigurationRuntimeException | IOException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            boolean noMapping = cause instanceof ClassCastException || cause instanceof NullPointerException;
            throw new UserException(
                    file + ": " + (noMapping ? "expected lines of 'key: value'" : cause.getMessage()), e);
        }
    }
}
