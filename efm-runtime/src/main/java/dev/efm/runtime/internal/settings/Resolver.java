package dev.efm.runtime.internal.settings;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Turns layers of settings into the complete, checked settings of one run. */
public final class Resolver {
    private Resolver() {}

    /**
     * Returns a value for every setting that the runtime and the chosen plugins declare. All mistakes are reported
     * together.
     *
     * @param base a recipe's or a model's values; those for plugins that the user has swapped out are dropped
     * @param user the user's values, each of which must be declared
     */
    public static Settings resolve(Catalog catalog, Map<String, String> base, Map<String, String> user) {
        Settings merged = new Settings(base).with(user);
        Map<String, Setting<?>> declared = declarations(catalog, merged);
        List<String> mistakes = new ArrayList<>();
        for (String key : new TreeSet<>(user.keySet())) {
            if (!declared.containsKey(key)) {
                mistakes.add(unknown(catalog, key, declared.keySet()));
            }
        }
        Map<String, String> values = new TreeMap<>();
        declared.forEach((key, setting) -> {
            try {
                values.put(key, String.valueOf(merged.get(setting)));
            } catch (UserException e) {
                mistakes.add(String.valueOf(e.getMessage()));
            }
        });
        if (!mistakes.isEmpty()) {
            throw new UserException(String.join("\n", mistakes));
        }
        return new Settings(values);
    }

    /** Returns the settings that a run with this choice of plugins reads, by key. */
    public static Map<String, Setting<?>> declarations(Catalog catalog, Settings chosen) {
        List<Setting<?>> all = new ArrayList<>(TrainKeys.ALL);
        all.addAll(FlowKeys.ALL);
        for (Kind<?> kind : Kind.OF_MODEL) {
            all.add(kind.choice());
            all.addAll(catalog.get(kind, chosen.get(kind.choice()).strip()).settings());
        }
        Map<String, Setting<?>> declared = new TreeMap<>();
        all.forEach(setting -> declared.put(setting.key(), setting));
        return declared;
    }

    private static String unknown(Catalog catalog, String key, Set<String> known) {
        for (Kind<?> kind : Kind.OF_MODEL) {
            for (Plugin plugin : catalog.all(kind)) {
                if (plugin.settings().stream().anyMatch(setting -> setting.key().equals(key))) {
                    return "setting " + key + " has no effect here: it belongs to " + kind.key() + "=" + plugin.name();
                }
            }
        }
        String nearest = Collections.min(
                known,
                Comparator.comparingInt(candidate -> Math.min(
                        distance(key, candidate), 1 + distance(key, candidate.substring(candidate.indexOf('.') + 1)))));
        return "unknown setting '" + key + "'; did you mean " + nearest + "? 'efm plugins RECIPE' lists them all";
    }

    /** Levenshtein's edit distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
