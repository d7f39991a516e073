package dev.efm.it.outside;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.it.outside.application.Cycles;
import dev.efm.it.outside.application.Sharing;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Two applications, built on the BOM from the dependencies and snippets of docs/embedding.md. */
class EmbeddingIT {
    private static final String POM = """
            <project xmlns="http://maven.apache.org/POM/4.0.0">
              <modelVersion>4.0.0</modelVersion>
              <groupId>org.example</groupId><artifactId>%s</artifactId><version>1</version>
              <properties>
                <maven.compiler.release>17</maven.compiler.release>
                <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
              </properties>
              %s
            </project>
            """;
    private static final String SNIPPET = """
            import com.google.inject.*;
            import com.google.inject.multibindings.Multibinder;
            import com.google.inject.util.Modules;
            import dev.efm.api.plugin.*;
            import dev.efm.runtime.*;
            import dev.efm.runtime.job.*;
            import java.nio.file.Path;
            import java.util.*;
            import java.util.concurrent.atomic.AtomicBoolean;
            %s
            public class %s {
                public static void main(String[] arguments) {
                    %s
                }
            }
            """;
    private static final List<String> SOURCES =
            List.of("outside/application/Sharing", "outside/application/Cycles", "rig/ToyModality");

    @TempDir
    static Path directory;

    private static List<String> snippets;

    @BeforeAll
    static void build() throws IOException {
        Guide guide = Guide.read("embedding.md");
        String dependencies = guide.blocks("xml").get(0);
        Guide.write(directory.resolve("molecules/pom.xml"), POM.formatted("molecules", dependencies));
        Guide.write(
                directory.resolve("text/pom.xml"),
                POM.formatted("text", dependencies.replace("efm-model-qm9", "efm-model-lm1b")));
        Guide.write(
                directory.resolve("pom.xml"),
                POM.formatted(
                        "both",
                        "<packaging>pom</packaging><modules><module>molecules</module><module>text</module></modules>"));
        snippets = guide.blocks("java");
        for (int i = 0; i < snippets.size(); i++) {
            String application = application(snippets.get(i));
            String cdk = application.equals("text") ? "" : "import org.openscience.cdk.interfaces.IAtomContainer;";
            Guide.write(
                    directory.resolve(application + "/src/main/java/Snippet" + i + ".java"),
                    SNIPPET.formatted(cdk, "Snippet" + i, snippets.get(i)));
        }
        for (String source : SOURCES) {
            String path = "java/dev/efm/it/" + source + ".java";
            Guide.write(
                    directory.resolve("molecules/src/main/" + path),
                    Files.readString(Maven.CHECKOUT.resolve("integration-tests/src/test/" + path)));
        }
        Maven.run(
                        directory,
                        List.of(
                                "org.apache.maven.plugins:maven-compiler-plugin:3.16.0:compile",
                                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
                                "-Dmdep.outputFile=target/classpath"))
                .succeeds();
    }

    private static String application(String snippet) {
        return snippet.contains("lm1b") ? "text" : "molecules";
    }

    private static String libraries(String application) throws IOException {
        return Files.readString(directory.resolve(application + "/target/classpath"));
    }

    /** Returns what a program prints. Nothing of EFM's may add to it, on either stream. */
    private static List<String> run(String application, String main, String... options) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(options));
        command.addAll(List.of("-cp", "target/classes" + File.pathSeparator + libraries(application), main));
        Run run = Run.of(directory.resolve(application), Map.of(), command).succeeds();
        assertThat(run.err()).isEmpty();
        return run.out().lines().toList();
    }

    private static List<String> snippet(int number) throws IOException {
        assertThat(snippets).as("the snippets that have a test").hasSize(6);
        return run(application(snippets.get(number)), "Snippet" + number);
    }

    @Test
    void eachApplicationHasOnlyWhatItAskedFor() throws IOException {
        assertThat(libraries("molecules")).contains("cdk-").doesNotContain("nd4j", "modality-text", "picocli");
        assertThat(libraries("text")).contains("modality-text").doesNotContain("cdk", "nd4j");
    }

    @Test
    void fiveLinesStreamMolecules() throws IOException {
        assertThat(snippets.get(0).lines()).hasSizeLessThanOrEqualTo(5);
        assertThat(snippet(0)).hasSize(10).allMatch(line -> line.matches("[1-9] atoms"));
    }

    @Test
    void aTextModelFillsABlank() throws IOException {
        assertThat(snippet(1)).hasSize(3).allMatch(line -> line.startsWith("the"));
    }

    @Test
    void aStoppedSampleHasManyCompletions() throws IOException {
        assertThat(snippet(2)).containsExactly("20");
    }

    @Test
    void trainingReportsProgressAndCanBeCancelledAndResumed() throws IOException {
        Files.writeString(directory.resolve("molecules/mine.smi"), "CCO\nCC#N\nC1CC1\nOCC=O\n");
        assertThat(snippet(3).stream().map(line -> line.replaceAll(", loss [0-9.]+$", "")))
                .containsExactly("step 1", "step 2", "finished: false", "step 3", "step 4", "finished: true");
        assertThat(directory.resolve("molecules/my.efm")).exists();
    }

    @Test
    void anInjectorOverridesTheBuilder() throws IOException {
        assertThat(snippet(4)).containsExactly("cpu");
    }

    @Test
    void anAbsentArtifactIsNamed() throws IOException {
        assertThat(String.join("\n", snippet(5))).contains("Add dev.efm:efm-model-qm9 to the class path");
    }

    @Test
    void sixteenThreadsGiveTheResultsOfOneAndRuntimesShareNothing() throws IOException {
        assertThat(run("molecules", Sharing.class.getName()))
                .containsExactly(
                        "samples: 320",
                        "as on one thread: true",
                        "the injector's plugin replaces ours: true",
                        "and only in its own runtime: true",
                        "which outlives the other: true");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aThousandOpensAndClosesLeakNoNativeMemory() throws IOException {
        List<Long> kilobytes =
                run("molecules", Cycles.class.getName(), "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch").stream()
                        .map(Long::parseLong)
                        .toList();
        System.out.println("resident kB after warming up, 1,000 cycles, and 100 models left open: " + kilobytes);
        assertThat(kilobytes.get(1) - kilobytes.get(0))
                .as("growth in 1,000 cycles, kB")
                .isLessThan(20_000);
        assertThat(kilobytes.get(2) - kilobytes.get(1))
                .as("what 100 leaks would look like, kB")
                .isGreaterThan(20_000);
    }
}
