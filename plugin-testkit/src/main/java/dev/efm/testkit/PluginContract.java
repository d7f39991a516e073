package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.internal.Surroundings;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * What every plugin must do. Extend the contract of an extension point, not this.
 *
 * @param <P> the extension point
 */
public abstract class PluginContract<P extends Plugin> {
    PluginContract() {}

    /** Returns the plugin under test. */
    protected abstract P plugin();

    /** Returns the settings to test it with, as {@code --set} takes them. By default there are none. */
    protected Map<String, String> settings() {
        return Map.of();
    }

    final Settings chosen() {
        return new Settings(settings());
    }

    @Test
    final void itHasANameToTypeAndOneLineOfDescription() {
        String name = plugin().name();
        require(
                name.matches("[a-z][a-z0-9-]*"),
                "name() is '%s'. Users type it in settings, so use lower-case letters, digits and hyphens.",
                name);
        require(
                plugin().description().strip().lines().count() == 1,
                "description() must be one line, which 'efm plugins' prints beside the name.");
    }

    @Test
    final void itsSettingsAreDistinctAndSurviveAModelFile() {
        Set<String> keys = new HashSet<>();
        for (Setting<?> setting : plugin().settings()) {
            require(keys.add(setting.key()), "settings() declares %s twice.", setting.key());
            require(!setting.help().isBlank(), "%s needs a line of help.", setting.key());
            String text = String.valueOf(setting.fallback());
            require(
                    readsBack(setting, text),
                    "%s does not read its own default, '%s', back. A model file keeps every setting as such text.",
                    setting.key(),
                    text);
        }
    }

    private static boolean readsBack(Setting<?> setting, String text) {
        try {
            return String.valueOf(setting.parse(text)).equals(text);
        } catch (UserException e) {
            return false;
        }
    }

    @Test
    final void itIsRegisteredAsAService() {
        P plugin = plugin();
        Catalog catalog = Surroundings.catalog();
        for (Kind<?> kind : Kind.ALL) {
            if (kind.type().isInstance(plugin)) {
                require(
                        catalog.find(kind, plugin.name())
                                .filter(found -> found.getClass().equals(plugin.getClass()))
                                .isPresent(),
                        "EFM cannot find '%s'. Add the line %s to src/main/resources/META-INF/services/%s, and give the"
                                + " class a public constructor with no arguments.%s",
                        plugin.name(),
                        plugin.getClass().getName(),
                        kind.type().getName(),
                        catalog.faults());
            }
        }
    }
}
