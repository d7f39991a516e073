package dev.efm.runtime.internal.plugins;

import dev.efm.api.plugin.Plugin;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A jar file that holds plugins, and what it says about itself. */
record Jar(Path file) {
    private static final Pattern COORDINATES = Pattern.compile("META-INF/maven/([^/]+)/([^/]+)/pom\\.properties");

    /** Returns the jar of a resource or of a class path entry, if it is a plain file. */
    static Optional<Jar> holding(URL url) {
        try {
            Path file = Path.of(new URI(url.toString().replaceFirst("^jar:(.*)!/.*", "$1")));
            return Files.isRegularFile(file) ? Optional.of(new Jar(file)) : Optional.empty();
        } catch (URISyntaxException | RuntimeException e) {
            return Optional.empty();
        }
    }

    static Optional<Jar> of(Plugin plugin) {
        return Optional.ofNullable(plugin.getClass().getProtectionDomain().getCodeSource())
                .map(CodeSource::getLocation)
                .flatMap(Jar::holding);
    }

    /** Returns why the file cannot be read, which a class loader would pass over in silence. */
    Optional<String> damage() {
        try {
            new JarFile(file.toFile(), false).close();
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(file + " is left out: it is not a readable jar (" + e.getMessage() + ")");
        }
    }

    Optional<String> attribute(String name) {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            return Optional.ofNullable(jar.getManifest())
                    .map(manifest -> manifest.getMainAttributes().getValue(name));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Returns {@code group:artifact}, if Maven built the jar from one project. */
    Optional<String> artifact() {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            List<String> names = jar.stream()
                    .map(entry -> COORDINATES.matcher(entry.getName()))
                    .filter(Matcher::matches)
                    .map(match -> match.group(1) + ":" + match.group(2))
                    .toList();
            return names.size() == 1 ? Optional.of(names.get(0)) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return file.toString();
    }
}
