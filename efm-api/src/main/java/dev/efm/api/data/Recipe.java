package dev.efm.api.data;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * Named default settings, which {@code efm train NAME} starts from. A key with the prefix {@code distill.} applies,
 * without that prefix, when a model of this recipe is distilled, and one with {@code refine.} when it is refined.
 *
 * @param name unique among the recipes of all modalities
 * @param description one line for {@code efm plugins}
 * @param settings values by key
 */
public record Recipe(String name, String description, Map<String, String> settings) {
    /** Copies the settings. */
    public Recipe {
        settings = Map.copyOf(settings);
    }

    /** Returns a recipe from lines of {@code key=value}. */
    public static Recipe parse(String name, String description, String lines) {
        return new Recipe(
                name,
                description,
                lines.lines()
                        .filter(line -> !line.isBlank())
                        .map(line -> line.split("=", 2))
                        .collect(Collectors.toMap(entry -> entry[0].strip(), entry -> entry[1].strip())));
    }
}
