package dev.efm.runtime.job;

import dev.efm.api.Internal;
import dev.efm.api.settings.Setting;
import java.util.List;
import java.util.Map;

/**
 * Something that can be chosen by name: a plugin, a recipe or a shipped model.
 *
 * @param kind its extension point, as the setting that chooses it is called, or {@code recipe} or {@code model}
 * @param name its name
 * @param description one line on it
 * @param settings the settings that it declares or, for a recipe, that a run of it reads
 * @param values for a recipe, the values that it sets
 */
public record Offer(
        String kind, String name, String description, List<Setting<?>> settings, Map<String, String> values) {
    /** Only the runtime makes one, so that a release can add components. */
    @Internal
    public Offer {}
}
