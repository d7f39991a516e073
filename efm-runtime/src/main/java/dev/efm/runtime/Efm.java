package dev.efm.runtime;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.Resolver;
import dev.efm.runtime.internal.training.RunSettings;
import dev.efm.runtime.internal.training.Trainer;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.internal.wiring.Host;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Offer;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One runtime: a set of plugins, an engine and a number of threads. It is thread-safe, and shares no state with another.
 *
 * <pre>{@code
 * try (Efm efm = Efm.builder().build();
 *         Model<IAtomContainer> model = efm.open("qm9", IAtomContainer.class)) {
 *     model.sample(Sampling.of(10).withSteps(4)).forEach(...);
 * }
 * }</pre>
 */
public final class Efm implements AutoCloseable {
    private final URLClassLoader loader;
    private final Catalog catalog;
    private final String engine;
    private final Device device;
    private final int threads;
    private @Nullable Host host;

    Efm(Builder builder, Collection<Plugin> more) {
        List<Path> jars = List.copyOf(builder.jars);
        this.loader = new URLClassLoader(jars.stream().map(Efm::url).toArray(URL[]::new), builder.parent);
        this.catalog = new Catalog(
                loader, Stream.concat(builder.added.stream(), more.stream()).toList(), jars);
        this.engine = builder.engine;
        this.device = builder.device;
        this.threads = builder.threads;
    }

    private static URL url(Path jar) {
        try {
            return jar.toUri().toURL();
        } catch (MalformedURLException e) {
            throw new UserException("cannot load plugins from " + jar + ": " + e.getMessage(), e);
        }
    }

    /** Starts from the plugins on the class path, the {@code onnx} engine on the CPU, and a thread for each core. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Opens a model file, or a shipped model by its name.
     *
     * @param type the class of its samples
     * @throws UserException if it cannot be read, or needs a plugin that is absent
     */
    public <T> Model<T> open(String model, Class<T> type) {
        Model<?> opened = open(model, Map.of());
        if (!opened.modality().sampleType().equals(type)) {
            opened.close();
            throw new UserException(
                    model + " generates " + opened.modality().sampleType().getName() + ", not " + type.getName());
        }
        @SuppressWarnings("unchecked") // Checked just above.
        Model<T> typed = (Model<T>) opened;
        return typed;
    }

    /** Opens a model of any modality, with some of its settings changed. They must suit its weights. */
    public Model<?> open(String model, Map<String, String> overrides) {
        ModelFile file = ModelFile.open(catalog, model);
        catalog.require(model, file.info(), overrides.keySet());
        Settings settings = Resolver.resolve(catalog, file.info().settings(), overrides);
        boolean asStored = overrides.keySet().stream().allMatch(FlowKeys::leavesGraphs);
        return new Model<>(Assembly.of(catalog, settings, file.info().description()), file, host(), asStored);
    }

    /**
     * Returns where networks run. If {@link Device#AUTO} has fallen back to the processor, the notices hear why.
     *
     * @throws UserException saying what is missing, if a GPU was asked for and cannot be used
     */
    public Device device(Notices notices) {
        host().fallback().ifPresent(notices::note);
        return host().engine().device();
    }

    private synchronized Host host() {
        if (host == null) {
            host = Host.of(catalog, engine, device, threads);
        }
        return host;
    }

    /** Returns a model's manifest, which needs none of its plugins. */
    public ModelInfo info(String model) {
        return ModelFile.open(catalog, model).info();
    }

    /**
     * Trains or distils a model, on the calling thread and this runtime's number of workers.
     *
     * @return true once the model is written, and false if the listener cancelled the run
     */
    public boolean train(Training job, TrainingListener listener) {
        return Trainer.train(catalog, host().engine(), threads, job, listener);
    }

    /** Returns every plugin, shipped model and recipe. Plugins that fail to load are reported to the notices. */
    public List<Offer> offers(Notices notices) {
        List<Offer> offers = new ArrayList<>();
        for (Kind<?> kind : Kind.ALL) {
            for (Plugin plugin : catalog.all(kind)) {
                offers.add(new Offer(kind.key(), plugin.name(), plugin.description(), plugin.settings(), Map.of()));
            }
        }
        catalog.recipes().forEach((name, owned) -> {
            Map<String, String> values = RunSettings.ofRecipe(catalog, name);
            try {
                List<Setting<?>> read = List.copyOf(
                        Resolver.declarations(catalog, new Settings(values)).values());
                offers.add(new Offer("recipe", name, owned.recipe().description(), read, values));
            } catch (UserException e) {
                notices.note("the recipe " + name + " cannot run as it stands: " + e.getMessage());
            }
        });
        catalog.broken().forEach(notices::note);
        return offers;
    }

    Catalog catalog() {
        return catalog;
    }

    Engine engine() {
        return host().engine();
    }

    int threads() {
        return threads;
    }

    /** Closes the jars of plugin directories. Close this runtime's models first. */
    @Override
    public void close() {
        try {
            loader.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The choices of a runtime. */
    public static final class Builder {
        private final List<Path> jars = new ArrayList<>();
        private final List<Plugin> added = new ArrayList<>();
        private ClassLoader parent = Efm.class.getClassLoader();
        private String engine = "onnx";
        private Device device = Device.CPU;
        private int threads = Runtime.getRuntime().availableProcessors();

        private Builder() {}

        /** Chooses the engine by name. */
        public Builder engine(String name) {
            engine = name;
            return this;
        }

        /** Chooses where networks run, in sampling and in training. */
        public Builder device(Device chosen) {
            device = chosen;
            return this;
        }

        /** Sets the number of worker threads. Results do not depend on it. */
        public Builder threads(int count) {
            if (count < 1 || count > 4096) {
                throw new UserException("the number of threads must be from 1 to 4096, not " + count);
            }
            threads = count;
            return this;
        }

        /** Looks for plugins through this loader, and not through EFM's own. */
        public Builder classLoader(ClassLoader classLoader) {
            parent = classLoader;
            return this;
        }

        /** Also looks for plugins in the jars of a directory. */
        public Builder pluginDirectory(Path directory) {
            try (Stream<Path> files = Files.list(directory)) {
                files.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(jars::add);
                return this;
            } catch (IOException e) {
                throw new UserException(
                        "cannot list the plugins in " + directory + ": it is not a readable directory", e);
            }
        }

        /** Adds a plugin. It takes the place of any of its kind and name that is on the class path. */
        public Builder plugin(Plugin plugin) {
            added.add(plugin);
            return this;
        }

        /** Makes the runtime. */
        public Efm build() {
            return new Efm(this, List.of());
        }
    }
}
