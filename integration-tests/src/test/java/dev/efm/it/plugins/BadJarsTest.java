package dev.efm.it.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.plugin.ExpandOperator;
import dev.efm.it.rig.Cli;
import dev.efm.runtime.internal.plugins.Catalog;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A directory of plugin jars, each bad in its own way but one. */
class BadJarsTest {
    @TempDir
    static Path directory;

    @BeforeAll
    static void build() throws IOException {
        Map<String, String> bodies = new TreeMap<>(Map.of(
                "Good", "",
                "Later", "",
                "NewJava", "",
                "Twin", "",
                "Throws", "{ if (true) throw new IllegalStateException(\"no licence file\"); }",
                "NeedsLibrary", "static final Object HELPER = new Library();",
                "NeedsApi", "public String description() { return dev.efm.api.Future.TEXT.toString(); }"));
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", directory.toString()));
        arguments.add(source("Library", "public class Library {}"));
        arguments.add(source("Future", "package dev.efm.api; public class Future { public static Object TEXT; }"));
        for (Map.Entry<String, String> body : bodies.entrySet()) {
            String name =
                    body.getKey().equals("Twin") ? "positional" : body.getKey().toLowerCase(Locale.ROOT);
            arguments.add(source(
                    body.getKey(),
                    "public class %s extends dev.efm.expand.concat.Concat { public String name() { return \"%s\"; } %s }"
                            .formatted(body.getKey(), name, body.getValue())));
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();

        Files.createDirectory(directory.resolve("jars"));
        for (String name : bodies.keySet()) {
            byte[] bytes = Files.readAllBytes(directory.resolve(name + ".class"));
            if (name.equals("NewJava")) {
                bytes[7] = 99;
            }
            jar(
                    name,
                    name.equals("Later") ? "0.10.0" : Catalog.API + ".7",
                    bytes,
                    name.equals("Good") ? "Absent\n" : "");
        }
        Files.writeString(directory.resolve("jars/Cut.jar"), "PK half a download");
    }

    private static String source(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name + ".java"), text).toString();
    }

    private static void jar(String name, String version, byte[] bytes, String listedFirst) throws IOException {
        try (JarOutputStream jar =
                new JarOutputStream(Files.newOutputStream(directory.resolve("jars/" + name + ".jar")))) {
            for (Map.Entry<String, byte[]> entry : Map.of(
                            name + ".class",
                            bytes,
                            "META-INF/MANIFEST.MF",
                            ("Manifest-Version: 1.0\nEFM-Version: " + version + "\n").getBytes(StandardCharsets.UTF_8),
                            "META-INF/services/" + ExpandOperator.class.getName(),
                            (listedFirst + name).getBytes(StandardCharsets.UTF_8))
                    .entrySet()) {
                jar.putNextEntry(new JarEntry(entry.getKey()));
                jar.write(entry.getValue());
            }
        }
    }

    private static Cli efm(String command) {
        return Cli.run(directory, command + " --plugins @jars");
    }

    @ParameterizedTest
    @CsvSource({
        "Cut.jar, not a readable jar",
        "Later.jar, built for EFM 0.10.0",
        "NewJava.jar, compiled for a newer Java",
        "Throws.jar, no licence file",
        "NeedsLibrary.jar, it needs Library; add the jars that it depends on",
        "NeedsApi.jar, 'it needs dev.efm.api.Future, so it was built for another version of EFM'",
        "Good.jar, Provider Absent not found",
        "Twin.jar, two expand plugins are named 'positional'",
    })
    void theListingNamesEachJarWithItsCause(String jar, String cause) {
        Cli listing = efm("plugins").succeeds();
        assertThat(listing.err().lines()).anyMatch(line -> line.contains(jar) && line.contains(cause));
        assertThat(listing.out()).contains(" good ", " concat ", " qm9 ").doesNotContain(" later ");
    }

    @Test
    void theOthersStillWork() {
        efm("train points --set expand=good --set train.steps=1 --set train.batch=4 -o @good.efm")
                .succeeds();
        assertThat(efm("sample @good.efm -n 4").succeeds().out()).isNotEmpty();
        Cli.run(directory, "sample @good.efm").refuses("expand=good, from the jar that it was trained with");
    }

    @Test
    void choosingOneThatIsLeftOutSaysWhy() {
        efm("train points --set expand=later -o @m.efm")
                .refuses("no expand plugin is named 'later'", "Later.jar is left out");
        efm("train points --set expand=positional -o @m.efm").refuses("Twin.jar", "Remove or rename one");
    }
}
