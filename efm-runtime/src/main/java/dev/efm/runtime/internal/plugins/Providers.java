package dev.efm.runtime.internal.plugins;

import dev.efm.api.plugin.Plugin;
import java.io.IOException;
import java.net.URL;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The plugins of one kind that a class loader offers. Each jar is loaded by itself, so that a failure has a name.
 *
 * @param broken why each of the others failed to load
 */
record Providers(List<Plugin> plugins, List<String> broken) {
    /** The manifest entry in which a plugin's jar states the version of EFM that it was built with. */
    private static final String BUILT_FOR = "EFM-Version";

    private static final Pattern RELEASE = Pattern.compile("(\\d{1,9})\\.(\\d{1,9}).*");
    private static final int MOST_FAILURES = 100;

    static Providers load(Kind<?> kind, ClassLoader loader) {
        Map<Class<?>, Plugin> plugins = new LinkedHashMap<>();
        Set<String> broken = new LinkedHashSet<>();
        try {
            for (URL services : Collections.list(
                    loader.getResources("META-INF/services/" + kind.type().getName()))) {
                Optional<Jar> jar = Jar.holding(services);
                String place = jar.map(Jar::toString).orElse(services.getPath());
                String version = jar.flatMap(file -> file.attribute(BUILT_FOR)).orElse("");
                if (isNewer(version)) {
                    broken.add(place + " is left out: it was built for EFM " + version + ", and this is EFM "
                            + Catalog.API + "; use a newer EFM, or an older build of the plugin");
                } else {
                    each(
                            ServiceLoader.load(kind.type(), new OneServiceFile(loader, services)),
                            plugin -> plugins.putIfAbsent(plugin.getClass(), plugin),
                            failure -> broken.add(fault(kind, place, failure)));
                }
            }
        } catch (IOException e) {
            broken.add("cannot look for " + kind.key() + " plugins: " + e.getMessage());
        }
        return new Providers(List.copyOf(plugins.values()), List.copyOf(broken));
    }

    private static void each(
            ServiceLoader<? extends Plugin> loader, Consumer<Plugin> found, Consumer<Throwable> failed) {
        Iterator<? extends Plugin> providers = loader.iterator();
        // After a failure the loader goes on to the next provider, but it does not promise to.
        for (int failures = 0; failures < MOST_FAILURES; ) {
            try {
                if (!providers.hasNext()) {
                    return;
                }
                Plugin plugin = providers.next();
                Objects.requireNonNull(plugin.name(), "its name is null");
                found.accept(plugin);
            } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
                failed.accept(e);
                failures++;
            }
        }
    }

    /** Says why a plugin in a jar is left out. */
    static String fault(Kind<?> kind, String place, Throwable failure) {
        Throwable cause = failure;
        while ((cause instanceof ServiceConfigurationError || cause instanceof ExceptionInInitializerError)
                && cause.getCause() != null) {
            cause = cause.getCause();
        }
        String message =
                Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        String reason = message;
        if (cause instanceof UnsupportedClassVersionError) {
            reason =
                    "it was compiled for a newer Java than " + Runtime.version().feature();
        } else if (cause instanceof NoClassDefFoundError || cause instanceof IncompatibleClassChangeError) {
            reason = "it needs " + message.replace('/', '.')
                    + (message.matches("(?s).*dev.efm.(api|sdk).*")
                            ? ", so it was built for another version of EFM than " + Catalog.API
                            : "; add the jars that it depends on");
        }
        return "one of the " + kind.key() + " plugins in " + place + " is left out: " + reason;
    }

    private static boolean isNewer(String version) {
        return Arrays.compare(release(version), release(Catalog.API)) > 0;
    }

    private static int[] release(String version) {
        Matcher match = RELEASE.matcher(version.strip());
        return match.matches()
                ? new int[] {Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2))}
                : new int[0];
    }

    /** Shows a service loader one jar's list of providers, and every class. */
    private static final class OneServiceFile extends ClassLoader {
        private final URL services;

        OneServiceFile(ClassLoader parent, URL services) {
            super(parent);
            this.services = services;
        }

        @Override
        public Enumeration<URL> getResources(String name) {
            return Collections.enumeration(List.of(services));
        }
    }
}
