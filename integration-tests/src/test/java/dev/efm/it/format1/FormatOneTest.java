package dev.efm.it.format1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.it.rig.Cli;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Models and checkpoints of format 1, each three steps into training, with the samples that they gave when they were
 * written. They stand for users' files: never write them again to make a test pass.
 */
class FormatOneTest {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+\\.\\d+");

    @TempDir
    Path directory;

    @BeforeEach
    void copyFixtures() throws IOException, URISyntaxException {
        Path home =
                Path.of(FormatOneTest.class.getResource("points.efm").toURI()).getParent();
        try (Stream<Path> files = Files.list(home)) {
            for (Path file : files.toList()) {
                Files.copy(file, directory.resolve(file.getFileName()));
            }
        }
    }

    /** A setting outside {@code sample.*} has the graphs built again, from today's network code. */
    @ParameterizedTest
    @CsvSource({
        "molecule, smi, -n 4",
        "text, txt, -n 4",
        "points, jsonl, -n 4",
        "conformer, xyz, -n 1 --given @given.smi"
    })
    void storedAndRebuiltGraphsGiveTheSamplesOfThen(String name, String format, String request) throws IOException {
        String then = Files.readString(directory.resolve(name + "-samples." + format));
        for (String model : List.of(".efm", ".efm.checkpoint", ".efm --set train.rate=0.1")) {
            Path out = directory.resolve("now." + format);
            Files.deleteIfExists(out);
            Cli.run(
                            directory,
                            "sample @" + name + model + " --steps 2 --keep-invalid -o @now." + format + " " + request)
                    .succeeds();

            String now = Files.readString(out);
            assertThat(words(now)).as(model).isEqualTo(words(then));
            assertThat(numbers(now)).as(model).containsExactly(numbers(then), within(1e-3));
        }
    }

    @ParameterizedTest
    @CsvSource({"molecule, smi", "text, txt", "points, jsonl", "conformer, sdf"})
    void aCheckpointResumes(String name, String format) throws IOException {
        Files.delete(directory.resolve(name + ".efm"));
        Cli.run(
                        directory,
                        "train %1$s --data @%1$s.%2$s -o @%1$s.efm --resume --set train.steps=5"
                                .formatted(name, format))
                .succeeds();

        assertThat(Cli.run(directory, "info @" + name + ".efm --json")
                        .succeeds()
                        .out())
                .contains("\"steps\" : 5", "\"examples\" : 20");
    }

    private static List<String> words(String text) {
        return List.of(NUMBER.matcher(text).replaceAll("#").split("\\s+"));
    }

    private static double[] numbers(String text) {
        return NUMBER.matcher(text)
                .results()
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .toArray();
    }
}
