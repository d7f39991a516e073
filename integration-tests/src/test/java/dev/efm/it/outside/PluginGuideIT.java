package dev.efm.it.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plugin author follows docs/plugins.md to the letter. */
class PluginGuideIT {
    @Test
    void theGuidesPluginsAreBuiltListedTrainedAndSampled(@TempDir Path directory) throws IOException {
        Guide guide = Guide.read("plugins.md");
        Maven.run(directory, Run.words(guide.commands("mvn").get(0))).succeeds();
        Path project = directory.resolve("my-plugin");
        assertThat(testsPassed(project)).as("in the project as generated").isGreaterThanOrEqualTo(11);

        for (Map.Entry<String, String> file : guide.files().entrySet()) {
            Guide.write(project.resolve(file.getKey()), file.getValue());
        }
        assertThat(guide.files().get("src/main/java/org/example/BothEnds.java").lines())
                .hasSizeLessThan(60);
        assertThat(testsPassed(project)).as("with both examples").isGreaterThanOrEqualTo(32);

        Distribution efm = Distribution.unpack(directory);
        Path jar = Files.copy(
                project.resolve("target/my-plugin-1.0-SNAPSHOT.jar"), efm.home().resolve("plugins/my-plugin.jar"));
        try (JarFile built = new JarFile(jar.toFile())) {
            assertThat(built.getManifest().getMainAttributes().getValue("EFM-Version"))
                    .isEqualTo(Maven.VERSION);
        }
        Path cache = directory.resolve("cache");
        String printed = guide.commands("efm").stream()
                .map(command -> efm.run(project, cache, command).succeeds().out())
                .collect(Collectors.joining());
        assertThat(printed).contains("Grows a sequence at both ends.", "size_tv");
        assertThat(Files.readAllLines(project.resolve("ends.csv"))).hasSizeGreaterThan(40);
        List<String> tunes = Files.readAllLines(project.resolve("tunes.txt"));
        List<String> drawn = Files.readAllLines(project.resolve("drawn.txt"));
        assertThat(drawn).containsAll(tunes).filteredOn(tunes::contains).hasSizeGreaterThan(80);

        Files.delete(jar);
        efm.run(project, "off", "sample tune.efm")
                .refuses("modality=tune, from org.example:my-plugin", "expand=ends, from org.example:my-plugin");
    }

    private static int testsPassed(Path project) throws IOException {
        return Pattern.compile("Tests run: (\\d+), Failures: 0, Errors: 0, Skipped: 0\n")
                .matcher(Maven.run(project, List.of("package")).succeeds().out())
                .results()
                .mapToInt(match -> Integer.parseInt(match.group(1)))
                .sum();
    }
}
