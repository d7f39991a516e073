package dev.efm.runtime.job;

import dev.efm.api.Internal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A model file's manifest.
 *
 * @param format the version of the file format
 * @param writer the version of EFM that wrote it
 * @param recipe the recipe that it started from
 * @param flowMap whether it was trained on jumps s &lt; t (an EFM), and not only on s = t (an EFlow)
 * @param parameters the number of its weights
 * @param settings the value of every setting, plugin names included
 * @param description what its modality learned from the data, such as the vocabulary
 * @param stages its training runs, oldest first
 * @param artifacts for each kind of plugin, the Maven {@code group:artifact} that it came from, where that is known
 */
public record ModelInfo(
        int format,
        String writer,
        String recipe,
        boolean flowMap,
        long parameters,
        Map<String, String> settings,
        Map<String, String> description,
        List<Stage> stages,
        Map<String, String> artifacts) {
    /** Copies and sorts the parts. */
    @Internal
    public ModelInfo {
        settings = Collections.unmodifiableMap(new TreeMap<>(settings));
        description = Collections.unmodifiableMap(new TreeMap<>(description));
        stages = List.copyOf(stages);
        artifacts = Collections.unmodifiableMap(new TreeMap<>(artifacts));
    }
}
