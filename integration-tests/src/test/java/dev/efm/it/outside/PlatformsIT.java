package dev.efm.it.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** DL4J's libraries resolve for other platforms. It downloads them all, so it runs only with -Defm.platforms=true. */
@EnabledIfSystemProperty(named = "efm.platforms", matches = "true")
class PlatformsIT {
    @ParameterizedTest
    @CsvSource({"linux-arm64, so", "macosx-arm64, dylib", "windows-x86_64, dll"})
    void theEngineGetsThatPlatformsLibrariesAndNoOthers(String platform, String extension, @TempDir Path directory)
            throws IOException {
        Path listing = directory.resolve("classpath");
        Maven.run(
                        Maven.CHECKOUT.resolve("plugins/engine-dl4j"),
                        List.of(
                                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
                                "-Dnd4j.platform=" + platform,
                                "-Dmdep.outputFile=" + listing))
                .succeeds();
        List<String> entries = new ArrayList<>();
        for (String jar : Files.readString(listing).split(File.pathSeparator, -1)) {
            assertThat(jar).doesNotEndWith("linux-x86_64.jar");
            try (JarFile opened = new JarFile(jar)) {
                opened.stream().map(ZipEntry::getName).forEach(entries::add);
            }
        }
        for (String library : List.of("jnind4jcpu", "jniopenblas", "jnijavacpp")) {
            assertThat(entries).anyMatch(name -> name.contains(platform) && name.endsWith(library + "." + extension));
        }
    }
}
