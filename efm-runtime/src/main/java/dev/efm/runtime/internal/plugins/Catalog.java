package dev.efm.runtime.internal.plugins;

import dev.efm.api.UserException;
import dev.efm.api.data.Recipe;
import dev.efm.api.plugin.Modality;
import dev.efm.api.plugin.Plugin;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The plugins of one runtime. Each kind is discovered when it is first asked for. */
public final class Catalog {
    private final ClassLoader loader;
    private final List<Plugin> added;
    private final Map<Kind<?>, Found> found = new ConcurrentHashMap<>();

    private record Found(Map<String, Plugin> byName, List<String> broken) {}

    /** A recipe, and the modality that offers it. */
    public record OwnedRecipe(Modality<?> modality, Recipe recipe) {}

    public Catalog(ClassLoader loader, List<Plugin> added) {
        this.loader = loader;
        this.added = List.copyOf(added);
    }

    /** Returns the plugins of a kind, sorted by name. */
    public <P extends Plugin> List<P> all(Kind<P> kind) {
        return found(kind).byName().values().stream().map(kind.type()::cast).toList();
    }

    public <P extends Plugin> Optional<P> find(Kind<P> kind, String name) {
        return Optional.ofNullable(found(kind).byName().get(name)).map(kind.type()::cast);
    }

    /** Returns the plugin of a name, or says what is available. */
    public <P extends Plugin> P get(Kind<P> kind, String name) {
        return find(kind, name)
                .orElseThrow(() -> new UserException("no " + kind.key() + " plugin is named '" + name + "'; available: "
                        + names(all(kind)) + ". Choose one of those, or add its jar to the class path or to --plugins"
                        + found(kind).broken().stream()
                                .map(reason -> "\n" + reason)
                                .collect(Collectors.joining())));
    }

    /** Returns why each plugin that failed to load did. */
    public List<String> broken() {
        return Kind.ALL.stream().flatMap(kind -> found(kind).broken().stream()).toList();
    }

    /** Returns the recipes of all modalities, by name. */
    public Map<String, OwnedRecipe> recipes() {
        Map<String, OwnedRecipe> recipes = new TreeMap<>();
        for (Modality<?> modality : all(Kind.MODALITY)) {
            for (Recipe recipe : modality.recipes()) {
                OwnedRecipe other = recipes.put(recipe.name(), new OwnedRecipe(modality, recipe));
                if (other != null) {
                    throw duplicate("recipes", recipe.name(), other.modality(), modality);
                }
            }
        }
        return recipes;
    }

    /** Lists plugins for a message. */
    public static String names(List<? extends Plugin> plugins) {
        return plugins.isEmpty() ? "none" : plugins.stream().map(Plugin::name).collect(Collectors.joining(", "));
    }

    private Found found(Kind<?> kind) {
        return found.computeIfAbsent(kind, this::discover);
    }

    private Found discover(Kind<?> kind) {
        List<Plugin> plugins =
                new ArrayList<>(added.stream().filter(kind.type()::isInstance).toList());
        Set<String> broken = new LinkedHashSet<>();
        Iterator<? extends Plugin> providers =
                ServiceLoader.load(kind.type(), loader).iterator();
        while (true) {
            try {
                if (!providers.hasNext()) {
                    break;
                }
                plugins.add(providers.next());
            } catch (ServiceConfigurationError | LinkageError e) {
                // The loader goes on to the next provider, unless it fails in the same way again.
                if (!broken.add("a " + kind.key() + " plugin failed to load: " + e.getMessage())) {
                    break;
                }
            }
        }
        Map<String, Plugin> byName = new TreeMap<>();
        for (Plugin plugin : plugins) {
            Plugin other = byName.put(plugin.name(), plugin);
            if (other != null) {
                throw duplicate(kind.key() + " plugins", plugin.name(), other, plugin);
            }
        }
        return new Found(byName, List.copyOf(broken));
    }

    private static UserException duplicate(String what, String name, Plugin first, Plugin second) {
        return new UserException("two " + what + " are named '" + name + "': " + origin(first) + " and "
                + origin(second) + ". Remove or rename one");
    }

    private static String origin(Plugin plugin) {
        var source = plugin.getClass().getProtectionDomain().getCodeSource();
        return plugin.getClass().getName()
                + (source == null ? "" : " in " + source.getLocation().getPath());
    }
}
