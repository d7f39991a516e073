package dev.efm.it.outside;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Maven as an outsider has it, with this build's artifacts installed in a repository of its own under target/. Other
 * artifacts come from the build's local repository, and failing that from wherever the machine's settings say.
 */
final class Maven {
    static final Path CHECKOUT =
            Path.of(System.getProperty("efm.checkout")).toAbsolutePath().normalize();
    static final String VERSION = System.getProperty("efm.version");
    static final Path TARGET = CHECKOUT.resolve("integration-tests/target");
    static final Path HOME = Path.of(System.getProperty("efm.maven.home"));
    static final Path SHARED = Path.of(System.getProperty("efm.maven.repository"));

    private static final Path REPOSITORY = TARGET.resolve("outside/repository");
    private static final Path SETTINGS = TARGET.resolve("outside/settings.xml");
    private static final Pattern ARTIFACT = Pattern.compile("^  <artifactId>(.*)</artifactId>", Pattern.MULTILINE);
    private static boolean installed;

    private Maven() {}

    /** Runs take turns, since Maven 3.8 does not lock its repository. */
    static synchronized Run run(Path directory, List<String> arguments) throws IOException {
        if (!installed) {
            install();
            writeSettings();
            installed = true;
        }
        List<String> command = new ArrayList<>(List.of(
                HOME.resolve(Run.WINDOWS ? "bin/mvn.cmd" : "bin/mvn").toString(),
                "-B",
                "--no-transfer-progress",
                "-Dmaven.repo.local=" + REPOSITORY,
                "-DargLine=-XX:TieredStopAtLevel=1",
                "-gs",
                SETTINGS.toString()));
        Path user = Path.of(System.getProperty("efm.maven.user", ""));
        if (Files.isRegularFile(user)) {
            command.addAll(List.of("-s", user.toString()));
        }
        command.addAll(arguments);
        String options = System.getenv().getOrDefault("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
        return Run.of(directory, Map.of("MAVEN_OPTS", options), command);
    }

    private static void install() throws IOException {
        List<String> modules = new ArrayList<>(List.of("."));
        Pattern.compile("<module>(.*)</module>")
                .matcher(Files.readString(CHECKOUT.resolve("pom.xml")))
                .results()
                .forEach(match -> modules.add(match.group(1)));
        for (String module : modules) {
            Path pom = CHECKOUT.resolve(module).resolve("pom.xml");
            String artifact = ARTIFACT.matcher(Files.readString(pom))
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            String name = artifact + "-" + VERSION;
            Path home = Files.createDirectories(REPOSITORY.resolve("dev/efm/" + artifact + "/" + VERSION));
            Files.copy(pom, home.resolve(name + ".pom"), StandardCopyOption.REPLACE_EXISTING);
            Path jar = pom.resolveSibling("target/" + name + ".jar");
            if (Files.exists(jar)) {
                Files.copy(jar, home.resolve(name + ".jar"), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    /** Adds a profile to the machine's global settings. Snapshots are off, so no other build's EFM can come in. */
    private static void writeSettings() throws IOException {
        String repository = """
                <id>efm-build-cache</id><url>%s</url>
                <releases><checksumPolicy>ignore</checksumPolicy></releases>
                <snapshots><enabled>false</enabled></snapshots>
                """.formatted(SHARED.toUri().toASCIIString().replace("&", "&amp;"));
        String profile = "<profile><id>efm-outside</id><activation><property><name>java.version</name></property>"
                + "</activation><repositories><repository>" + repository + "</repository></repositories>"
                + "<pluginRepositories><pluginRepository>" + repository + "</pluginRepository></pluginRepositories>"
                + "</profile>";
        Path global = Path.of(System.getProperty("efm.maven.global", ""));
        String settings = (Files.isRegularFile(global) ? Files.readString(global) : "<settings></settings>")
                .replaceAll("(?s)<!--.*?-->|<profiles\\s*/>", "");
        Files.writeString(
                SETTINGS,
                settings.contains("</profiles>")
                        ? settings.replace("</profiles>", profile + "</profiles>")
                        : settings.replace("</settings>", "<profiles>" + profile + "</profiles></settings>"));
    }
}
