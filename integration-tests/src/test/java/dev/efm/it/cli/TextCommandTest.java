package dev.efm.it.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.it.rig.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Text from the command line, on a language small enough to check: a verb agrees with its subject, far before it. */
class TextCommandTest {
    private static final String LANGUAGE = "the (cat (very )*old naps|dogs (very )*old bark) \\.";
    private static final String SMALL =
            " --set network.layers=2 --set network.width=32 --set network.heads=2 --set network.rank=16"
                    + " --set train.batch=32 --set train.shard=16 --set train.validation=0 --set text.max-length=9";

    @TempDir
    static Path directory;

    private static String trainingMessages;

    private static Cli efm(String command) {
        return Cli.run(directory, command);
    }

    private static List<String> lines(String command) {
        return efm(command).succeeds().out().lines().toList();
    }

    private static double share(List<String> lines, String form) {
        return lines.stream().filter(line -> line.matches(form)).count() / (double) lines.size();
    }

    @BeforeAll
    static void train() throws IOException {
        List<String> sentences = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            String middle = "very ".repeat(i / 2 % 4) + "old";
            sentences.add(i % 2 == 0 ? "The cat " + middle + " naps." : "The dogs " + middle + " bark.");
        }
        Files.write(directory.resolve("held.txt"), sentences);
        sentences.set(6, "very ".repeat(10));
        Files.write(directory.resolve("pets.txt"), sentences);
        trainingMessages =
                efm("train text --data @pets.txt -o @pets.efm --set train.steps=400 --set text.template-share=0.4"
                                + " --set interpolant.cutoff=0.25 --set train.rate=0.01 --set train.muon-rate=0.02"
                                + SMALL)
                        .succeeds()
                        .err();
    }

    @Test
    void anOverLongLineIsReportedOnceWithItsPlace() {
        assertThat(trainingMessages)
                .containsOnlyOnce("pets.txt:7: it has 10 tokens")
                .contains("399 examples");
    }

    @Test
    void theModelLearnsTheLanguageAndItsLengths() throws IOException {
        efm("sample @pets.efm -n 400 --steps 32 -o @out.txt").succeeds();
        JsonNode scores = new ObjectMapper()
                .readTree(efm("evaluate @pets.efm --samples @out.txt --reference @held.txt --json")
                        .succeeds()
                        .out());

        assertThat(share(Files.readAllLines(directory.resolve("out.txt")), LANGUAGE))
                .isGreaterThan(0.5);
        assertThat(scores.get("length_tv").asDouble()).isLessThan(0.15);
    }

    @Test
    void blanksGrowToWhatFitsAndNothingIsInsertedElsewhere() throws IOException {
        Files.write(directory.resolve("given.txt"), List.of("the ___ very old bark .", "the cat ___ naps ."));

        List<String> filled = lines("sample @pets.efm --given @given.txt -n 100 --steps 32");

        assertThat(share(filled.subList(0, 100), "the\\b.* very old bark \\.")).isEqualTo(1);
        assertThat(share(filled.subList(100, 200), "the cat\\b.* naps \\.")).isEqualTo(1);
        assertThat(share(filled, LANGUAGE)).isGreaterThan(0.6);
        assertThat(filled.subList(100, 200)).contains("the cat old naps .", "the cat very very old naps .");
    }

    @Test
    void withoutGuidanceTheContextIsLostAndAStudentInheritsThat() {
        String sample = "sample @pets.efm -n 100 --steps 16";
        efm("distill @pets.efm --data @pets.txt -o @deaf.efm --set train.steps=1 --set sample.guidance=0 --set objective.diagonal-fraction=1")
                .succeeds();

        assertThat(share(lines(sample + " --set sample.guidance=0"), LANGUAGE)).isLessThan(0.05);
        // The student starts as its teacher, so it has nothing to learn only if both lack the context.
        assertThat(logged("deaf.efm", "diagonal")).isLessThan(1e-3);
    }

    private static double logged(String model, String column) {
        try {
            List<String> log = Files.readAllLines(directory.resolve(model + ".log.csv"));
            return Double.parseDouble(
                    log.get(1).split(",", -1)[List.of(log.get(0).split(",", -1)).indexOf(column)]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void withConcatATextGrowsAtItsEndAlone() throws IOException {
        efm("train text --data @pets.txt -o @left.efm --set expand=concat --set train.steps=3" + SMALL)
                .succeeds();
        Files.write(directory.resolve("start.txt"), List.of("the cat ___"));
        Files.write(directory.resolve("inner.txt"), List.of("the ___ naps ."));

        assertThat(lines("sample @left.efm --given @start.txt -n 20 --steps 4"))
                .hasSize(20)
                .allMatch(line -> line.startsWith("the cat"));
        efm("sample @left.efm --given @inner.txt").refuses("left to right");
    }

    @Test
    void thePapersRecipeTrainsOnPackedBlocksAndItsVocabularyTravelsInTheModel() throws IOException {
        Path vocabulary =
                Files.write(directory.resolve("vocab.txt"), List.of("[UNK]", "[CLS]", "[SEP]", "the", "cat", "very"));
        String small = " --data @held.txt --set train.steps=1 --set train.accumulate=2";
        efm("train paper-lm1b -o @paper.efm --set text.vocabulary=@vocab.txt --set text.max-length=10 --set network.layers=1"
                        + " --set network.width=16 --set network.heads=2" + small)
                .succeeds();
        Files.delete(vocabulary);
        efm("distill @paper.efm -o @paper-map.efm" + small).succeeds();

        assertThat(String.join(" ", lines("sample @paper-map.efm -n 20 --steps 2"))
                        .strip()
                        .split(" +"))
                .hasSizeGreaterThan(5)
                .isSubsetOf("[UNK]", "[CLS]", "[SEP]", "the", "cat", "very");
        efm("train paper-lm1b --data @held.txt -o @none.efm").refuses("text.vocabulary", "bert-base-uncased-vocab.txt");
    }
}
