package dev.efm.it.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.efm.api.plugin.Plugin;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The zip, unpacked elsewhere. */
class DistributionIT {
    private static final String FEW = "sample qm9 -n 5";

    @TempDir
    static Path directory;

    private static Distribution efm;
    private static Path cache;

    @BeforeAll
    static void unpack() throws IOException {
        efm = Distribution.unpack(directory);
        cache = directory.resolve("a cache");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void itRunsTheMainJobThroughARelativeSymlinkInTheCLocale() throws IOException {
        Path links = Files.createDirectories(directory.resolve("my links"));
        Path link = Files.createSymbolicLink(links.resolve("efm"), links.relativize(efm.launcher()));
        String job =
                "name=$(printf 'mol\\303\\251cules.smi') && \"$0\" sample qm9 -n 1000 -o \"$name\" && cat \"$name\"";
        Run run = Run.of(
                directory,
                Map.of("EFM_CACHE", cache.toString(), "LC_ALL", "C"),
                List.of("sh", "-c", job + " && rm \"$name\"", link.toString()));
        assertThat(run.succeeds().out().lines()).hasSizeGreaterThan(900);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aCacheThatIsDamagedOrCannotBeWrittenChangesNothing() throws IOException {
        Run expected = efm.run(directory, cache, FEW).succeeds();
        assertThat(expected.out()).isNotEmpty();
        Path file = Files.createFile(directory.resolve("a file"));
        assertThat(efm.run(directory, file.resolve("cache"), FEW)).isEqualTo(expected);

        Path archive;
        try (Stream<Path> files = Files.walk(cache)) {
            archive = files.filter(path -> path.endsWith("classes.jsa"))
                    .findFirst()
                    .orElse(null);
        }
        assumeTrue(archive != null, "this JVM makes no class archives");
        Path kept = Files.move(archive, directory.resolve("kept.jsa"));
        Files.write(archive, Arrays.copyOf(Files.readAllBytes(kept), 100));
        assertThat(efm.run(directory, cache, FEW)).isEqualTo(expected);
        Files.move(kept, archive, StandardCopyOption.REPLACE_EXISTING);
    }

    @Test
    void aRemovedJarIsNamedAndADamagedOneSpoilsNoOther() throws IOException {
        Path graph = efm.home().resolve("plugins/efm-expand-graph-" + Maven.VERSION + ".jar");
        Path kept = Files.move(graph, directory.resolve("graph.jar"));
        Files.writeString(graph, "half a download");
        try {
            efm.run(directory, "off", FEW)
                    .refuses("expand=graph, from dev.efm:efm-expand-graph", graph.getFileName() + " is left out");
            assertThat(efm.run(directory, "off", "plugins").succeeds().out())
                    .contains("concat", "molecule")
                    .doesNotContain("Adds nodes to a graph");
        } finally {
            Files.move(kept, graph, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    @Test
    void theDirectoryOfArtifactsAndTheApiVersionAreThoseOfThisBuild() throws IOException {
        Map<String, String> actual = new TreeMap<>();
        Catalog catalog = new Catalog(getClass().getClassLoader(), List.of());
        for (Kind<?> kind : Kind.ALL) {
            for (Plugin plugin : catalog.all(kind)) {
                String jar = plugin.getClass()
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .getPath();
                actual.put(
                        kind.key() + "." + plugin.name(),
                        jar.replaceAll(".*/(.*)-" + Maven.VERSION + ".jar", "dev.efm:$1"));
                assertThat(efm.home().resolve("plugins/" + jar.substring(jar.lastIndexOf('/') + 1)))
                        .exists();
            }
        }
        Properties listed = new Properties();
        try (InputStream bytes = getClass().getResourceAsStream("/META-INF/efm/artifacts.properties")) {
            listed.load(bytes);
        }
        assertThat(listed).containsAllEntriesOf(actual);
        assertThat(Maven.VERSION).startsWith(Catalog.API + ".");
    }

    @Test
    void itHasOneOnnxRuntimeWithLibrariesForEachPlatform() throws IOException {
        List<Path> runtimes = efm.jars("lib").stream()
                .filter(jar -> jar.getFileName().toString().startsWith("onnxruntime"))
                .toList();
        assertThat(runtimes).hasSize(1);
        List<String> wanted = Distribution.CUDA
                ? List.of("linux-x64/libonnxruntime_providers_cuda.so", "win-x64/onnxruntime_providers_cuda.dll")
                : List.of(
                        "linux-x64/libonnxruntime.so",
                        "linux-aarch64/libonnxruntime.so",
                        "osx-aarch64/libonnxruntime.dylib",
                        "win-x64/onnxruntime.dll");
        try (JarFile jar = new JarFile(runtimes.get(0).toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName))
                    .containsAll(wanted.stream()
                            .map(name -> "ai/onnxruntime/native/" + name)
                            .toList());
        }
        assertThat(Files.readString(efm.home().resolve("bin/efm.cmd"))).startsWith("@echo off\r\n");
    }

    @Test
    void withNoGpuCudaSaysWhatIsMissingAndAutoFallsBack() {
        Run auto = efm.run(directory, cache, FEW + " --device auto").succeeds();
        assumeTrue(!auto.err().contains("running on cuda"), "there is a GPU");
        assertThat(auto.err()).startsWith("running on the CPU: cannot use cuda:0");
        assertThat(auto.out()).isNotEmpty();
        assertThat(auto.err().contains("-Pcuda")).isEqualTo(!Distribution.CUDA);
        efm.run(directory, cache, "train points --device cuda:1").refuses("cannot use cuda:1");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void bashCompletesCommandsAndOptions() {
        assumeTrue(Files.isExecutable(Path.of("/bin/bash")));
        String script = """
                eval "$("$0" completion)"
                offer() {
                    COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"
                    $(complete -p efm | sed 's/.*-F \\([^ ]*\\).*/\\1/') 2>/dev/null
                    echo "${COMPREPLY[*]}"
                }
                offer efm exp
                offer efm sample --dev
                """;
        Run run = Run.of(
                directory,
                Map.of("EFM_CACHE", cache.toString()),
                List.of("/bin/bash", "-c", script, efm.launcher().toString()));
        assertThat(run.out().lines()).as(run.err()).containsExactly("export", "--device");
    }

    /** The Python client is run on these by .ci/run. */
    @Test
    void itExportsModels() throws IOException {
        Path exports = Files.createDirectories(Maven.TARGET.resolve("exports"));
        efm.run(exports, cache, "export qm9 -o qm9").succeeds();
        assertThat(exports.resolve("qm9").toFile().list())
                .containsExactlyInAnyOrder("export.json", "insertion.onnx", "transport.onnx", "vectors.npz");
    }
}
