package dev.efm.runtime.internal.plugins;

import dev.efm.api.UserException;
import dev.efm.api.data.Recipe;
import dev.efm.api.plugin.Modality;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.job.ModelInfo;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The plugins of one runtime. Each kind is discovered when it is first asked for, and a bad one spoils no other. */
public final class Catalog {
    /** The major and minor version of the API that this runtime offers. */
    public static final String API = "0.1";

    /** Any jar may list, as {@code kind.name=group:artifact}, where plugins that are absent can be had. */
    private static final String DIRECTORY = "META-INF/efm/artifacts.properties";

    private final ClassLoader loader;
    private final List<Plugin> added;
    private final List<Path> jars;
    private final Map<Kind<?>, Map<String, List<Plugin>>> found = new ConcurrentHashMap<>();
    private final Set<String> broken = new ConcurrentSkipListSet<>();

    /** A recipe, and the modality that offers it. */
    public record OwnedRecipe(Modality<?> modality, Recipe recipe) {}

    /** An added plugin takes the place of one that the loader offers under its name. */
    public Catalog(ClassLoader loader, List<Plugin> added) {
        this(loader, added, List.of());
    }

    /** The jars are those of plugin directories, and are looked at only to explain what is left out. */
    public Catalog(ClassLoader loader, List<Plugin> added, List<Path> jars) {
        this.loader = loader;
        this.added = List.copyOf(added);
        this.jars = List.copyOf(jars);
    }

    /** Returns the plugins of a kind that can describe themselves, sorted by name. */
    public <P extends Plugin> List<P> all(Kind<P> kind) {
        List<P> sound = new ArrayList<>();
        found(kind).forEach((name, rivals) -> {
            Plugin plugin = rivals.get(0);
            if (rivals.size() > 1) {
                broken.add(duplicate(kind.key() + " plugins", name, plugin, rivals.get(1)));
                return;
            }
            try {
                Objects.requireNonNull(plugin.description(), "its description is null");
                Objects.requireNonNull(plugin.settings(), "its settings are null");
                if (plugin instanceof Modality<?> modality) {
                    Objects.requireNonNull(modality.recipes(), "its recipes are null");
                }
                sound.add(kind.type().cast(plugin));
            } catch (LinkageError | RuntimeException e) {
                broken.add(Providers.fault(kind, origin(plugin), e));
            }
        });
        return sound;
    }

    public <P extends Plugin> Optional<P> find(Kind<P> kind, String name) {
        List<Plugin> rivals = found(kind).getOrDefault(name, List.of());
        if (rivals.size() > 1) {
            throw new UserException(duplicate(kind.key() + " plugins", name, rivals.get(0), rivals.get(1)));
        }
        return rivals.stream().findFirst().map(kind.type()::cast);
    }

    /** Returns the plugin of a name, or says what is available. */
    public <P extends Plugin> P get(Kind<P> kind, String name) {
        return find(kind, name)
                .orElseThrow(() -> new UserException("no " + kind.key() + " plugin is named '" + name + "'; available: "
                        + names(all(kind)) + ". Choose one of those, or add "
                        + published(kind, name).orElse("its jar") + " to the class path or to --plugins" + faults()));
    }

    /**
     * Checks that the plugins of a model are here, and names the artifact of each that is not.
     *
     * @param overridden the keys that the user sets, which may choose other plugins
     */
    public void require(String model, ModelInfo info, Set<String> overridden) {
        List<String> absent = new ArrayList<>();
        for (Kind<?> kind : Kind.OF_MODEL) {
            String name = info.settings().get(kind.key());
            if (name != null
                    && !overridden.contains(kind.key())
                    && find(kind, name).isEmpty()) {
                absent.add("\n  " + kind.key() + "=" + name + ", from "
                        + Optional.ofNullable(info.artifacts().get(kind.key()))
                                .or(() -> published(kind, name))
                                .orElse("the jar that it was trained with"));
            }
        }
        if (!absent.isEmpty()) {
            throw new UserException(
                    model + " needs plugins that are absent; add them to the class path or to --plugins:"
                            + String.join("", absent) + faults());
        }
    }

    /** Returns, by kind, the Maven artifacts of the plugins that the settings choose, where they are known. */
    public Map<String, String> artifacts(Settings settings) {
        Map<String, String> artifacts = new TreeMap<>();
        for (Kind<?> kind : Kind.OF_MODEL) {
            Jar.of(get(kind, settings.get(kind.choice())))
                    .flatMap(Jar::artifact)
                    .ifPresent(artifact -> artifacts.put(kind.key(), artifact));
        }
        return artifacts;
    }

    /** Returns the artifact that a plugin is published in, if a jar lists it. */
    public Optional<String> published(Kind<?> kind, String name) {
        Properties directory = new Properties();
        try {
            for (URL listing : Collections.list(loader.getResources(DIRECTORY))) {
                try (InputStream bytes = listing.openStream()) {
                    directory.load(bytes);
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            broken.add("cannot read " + DIRECTORY + ": " + e.getMessage());
        }
        return Optional.ofNullable(directory.getProperty(kind.key() + "." + name));
    }

    /** Looks at every plugin, and returns why each that is left out is. */
    public List<String> broken() {
        Kind.ALL.forEach(this::all);
        return leftOut();
    }

    /** Returns what has been left out so far, as lines to end a message about a name that was not found. */
    public String faults() {
        return leftOut().stream().map(reason -> "\n" + reason).collect(Collectors.joining());
    }

    private List<String> leftOut() {
        jars.forEach(jar -> new Jar(jar).damage().ifPresent(broken::add));
        return List.copyOf(broken);
    }

    /** Returns the recipes of all modalities, by name. A name that two of them claim belongs to neither. */
    public Map<String, OwnedRecipe> recipes() {
        Map<String, OwnedRecipe> recipes = new TreeMap<>();
        Set<String> disputed = new HashSet<>();
        for (Modality<?> modality : all(Kind.MODALITY)) {
            for (Recipe recipe : modality.recipes()) {
                OwnedRecipe other = recipes.put(recipe.name(), new OwnedRecipe(modality, recipe));
                if (other != null) {
                    disputed.add(recipe.name());
                    broken.add(duplicate("recipes", recipe.name(), other.modality(), modality));
                }
            }
        }
        recipes.keySet().removeAll(disputed);
        return recipes;
    }

    /** Lists plugins for a message. */
    public static String names(List<? extends Plugin> plugins) {
        return plugins.isEmpty() ? "none" : plugins.stream().map(Plugin::name).collect(Collectors.joining(", "));
    }

    private Map<String, List<Plugin>> found(Kind<?> kind) {
        return found.computeIfAbsent(kind, this::discover);
    }

    private Map<String, List<Plugin>> discover(Kind<?> kind) {
        Providers providers = Providers.load(kind, loader);
        broken.addAll(providers.broken());
        Map<String, List<Plugin>> byName = new TreeMap<>(byName(providers.plugins().stream()));
        byName.putAll(byName(added.stream().filter(kind.type()::isInstance)));
        return byName;
    }

    private static Map<String, List<Plugin>> byName(Stream<Plugin> plugins) {
        return plugins.collect(Collectors.groupingBy(Plugin::name));
    }

    private static String duplicate(String what, String name, Plugin first, Plugin second) {
        return "two " + what + " are named '" + name + "': " + origin(first) + " and " + origin(second)
                + ". Remove or rename one";
    }

    private static String origin(Plugin plugin) {
        String type = plugin.getClass().getName();
        return Jar.of(plugin).map(jar -> jar + " (" + type + ")").orElse(type);
    }
}
