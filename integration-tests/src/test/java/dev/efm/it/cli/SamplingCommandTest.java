package dev.efm.it.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.UserException;
import dev.efm.it.rig.Cli;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.Partial;
import dev.efm.runtime.job.Sampling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openscience.cdk.exception.InvalidSmilesException;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.isomorphism.AtomMatcher;
import org.openscience.cdk.isomorphism.BondMatcher;
import org.openscience.cdk.isomorphism.VentoFoggia;
import org.openscience.cdk.silent.SilentChemObjectBuilder;
import org.openscience.cdk.smiles.SmilesParser;

/** {@code efm sample} and {@code efm evaluate}, on the shipped model. */
class SamplingCommandTest {
    @TempDir
    Path directory;

    private Cli efm(String command) {
        return Cli.run(directory, command);
    }

    private List<String> lines(String command) {
        return efm(command).succeeds().out().lines().toList();
    }

    private static IAtomContainer parse(String smiles) {
        try {
            return new SmilesParser(SilentChemObjectBuilder.getInstance()).parseSmiles(smiles);
        } catch (InvalidSmilesException e) {
            throw new AssertionError(smiles, e);
        }
    }

    @Test
    void aSampleDependsOnTheSeedAndItsNumberAlone() {
        String command = "sample qm9 --steps 8 --keep-invalid ";
        List<String> samples = lines(command + "-n 150 --threads 1");
        assertThat(lines(command + "-n 150 --threads 3 --set sample.batch=7")).isEqualTo(samples);
        assertThat(lines(command + "-n 1")).isEqualTo(samples.subList(0, 1));
        assertThat(lines(command + "-n 20 --seed 1")).isNotEqualTo(samples.subList(0, 20));
    }

    @Test
    void eightBitWeightsChangeAFewSamplesAndKeepEachIndependentOfItsBatch() {
        String command = "sample qm9 --steps 4 --keep-invalid -n 200";
        List<String> exact = lines(command);
        String int8 = command + " --set sample.int8=true";
        List<String> rounded = lines(int8 + " --threads 1");
        assertThat(lines(int8 + " --threads 3 --set sample.batch=7")).isEqualTo(rounded);
        assertThat(IntStream.range(0, 200).filter(i -> exact.get(i).equals(rounded.get(i))))
                .hasSizeBetween(100, 199);
        efm(int8 + " --engine dl4j").refuses("dl4j has no 8-bit weights");
    }

    @Test
    void invalidGraphsAreCountedAndWrittenOnlyOnRequest() {
        String command = "sample qm9 --steps 1 -n 300";
        Cli plain = efm(command).succeeds();
        List<String> valid = plain.out().lines().toList();
        assertThat(valid).hasSizeBetween(250, 299);
        assertThat(plain.err()).contains("drew 300", (300 - valid.size()) + " invalid", "at most 2 network calls");
        assertThat(lines(command + " --keep-invalid")).hasSize(300).containsSubsequence(valid);
        assertThat(lines(command + " --until-valid")).hasSize(300).noneMatch(smiles -> smiles.contains("."));
    }

    @Test
    void aStoppedMoleculeHasManyCompletionsThatAreNoSmallerThanIt() {
        try (Efm efm = Efm.builder().build();
                Model<IAtomContainer> model = efm.open("qm9", IAtomContainer.class)) {
            Partial<IAtomContainer> young = model.advance(Sampling.of(1).withSteps(2), null, 0.15);
            List<IAtomContainer> relatives =
                    young.complete(Sampling.of(20).withSteps(8)).toList();
            assertThat(young.state().size()).isBetween(1, 8);
            assertThat(relatives)
                    .allMatch(
                            molecule -> molecule.getAtomCount() >= young.state().size());
            assertThat(relatives.stream().map(IAtomContainer::getBondCount).distinct())
                    .hasSizeGreaterThan(1);
            assertThatThrownBy(() -> efm.open("qm9", String.class))
                    .isInstanceOf(UserException.class)
                    .hasMessageContaining("IAtomContainer");
        }
    }

    @Test
    void aSizeIsHonouredExactly() {
        assertThat(lines("sample qm9 -n 60 --size 6 --steps 20 --keep-invalid"))
                .hasSize(60)
                .allMatch(smiles -> parse(smiles).getAtomCount() == 6);
        assertThat(lines("sample qm9 -n 100 --size 6..8 --steps 1").stream()
                        .map(smiles -> parse(smiles).getAtomCount()))
                .containsOnly(6, 7, 8);
    }

    @Test
    void everyOutputContainsItsScaffoldAndMostAreConnectedAndLarger() throws IOException {
        List<String> scaffolds = List.of("C1CC1", "C1=COC=C1", "NC=O");
        Files.writeString(directory.resolve("scaffolds.smi"), String.join("\n", scaffolds) + "\nCCBr\n");
        Cli run = efm("sample qm9 --given @scaffolds.smi -n 50 --keep-invalid").succeeds();
        assertThat(run.err()).contains("scaffolds.smi:4", "Br");
        List<String> samples = run.out().lines().toList();
        assertThat(samples).hasSize(150);
        Files.write(directory.resolve("furan.smi"), List.of("c1ccoc1"));
        assertThat(lines("sample qm9 --given @furan.smi -n 100"))
                .filteredOn(smiles -> !smiles.contains(".") && parse(smiles).getAtomCount() > 5)
                .hasSizeGreaterThan(80);
        for (int i = 0; i < samples.size(); i++) {
            IAtomContainer scaffold = parse(scaffolds.get(i / 50));
            assertThat(VentoFoggia.findSubstructure(scaffold, AtomMatcher.forElement(), BondMatcher.forAny())
                            .matches(parse(samples.get(i))))
                    .as(samples.get(i))
                    .isTrue();
        }
    }

    @Test
    void theExtensionPicksTheFormatAndATraceIsDrawn() throws IOException {
        efm("sample qm9 -n 3 --until-valid -o @out.SDF --trace @trace.png").succeeds();
        assertThat(Files.readString(directory.resolve("out.SDF")).lines().filter("$$$$"::equals))
                .hasSize(3);
        assertThat(ImageIO.read(directory.resolve("trace.png").toFile()).getWidth())
                .isGreaterThan(400);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sample qm10 | shipped models: drug-conformers, lm1b, qm9",
                "sample qm9 --size 10 | this model makes sizes from 1 to 9",
                "sample qm9 --size 5-8 | as in 7 or 5..8",
                "sample qm9 --size 8..5 | MIN <= MAX",
                "sample qm9 --steps 0 | from 1 to",
                "sample qm9 -n -1 | cannot be negative",
                "sample qm9 -o @out.docx | .smi",
                "sample qm9 --set network.width=64 | needs training",
                "sample qm9 --stpes 3 | --steps",
                "evaluate qm9 --reference @x.smi --asked 5 | --asked goes with --samples",
            })
    void aMistakeIsNamed(String command, String words) {
        efm(command).refuses(words);
    }

    @Test
    void aHeadThatPredictsOnlyAMeanRefusesASize() {
        efm("train points --set insertion=binomial --set train.steps=1 --set network.layers=0 -o @m.efm")
                .succeeds();
        efm("sample @m.efm --size 5").refuses("binomial", "one that can: count");
    }

    @Test
    void unwrittenSamplesCountAsInvalid() throws IOException {
        Files.writeString(directory.resolve("samples.smi"), "CCO\nOCC\nCCN.O\nC(C)(C)(C)(C)C\n");
        Files.writeString(directory.resolve("real.smi"), "CCO\nCCC\n");
        JsonNode scores = new ObjectMapper()
                .readTree(
                        efm("evaluate qm9 --samples @samples.smi --asked 10 --reference @real.smi --train @real.smi --json")
                                .succeeds()
                                .out());
        assertThat(Stream.of("valid", "connected", "unique", "novel", "size_tv")
                        .map(key -> scores.get(key).asDouble()))
                .containsExactly(30.0, 20.0, 66.667, 50.0, 0.333);
    }

    @Test
    @EnabledIfEnvironmentVariable(named = "EFM_DATA", matches = ".+")
    void theShippedModelResemblesQm9InOneStep() throws IOException {
        Files.copy(Path.of(System.getenv("EFM_DATA"), "qm9", "valid.smi"), directory.resolve("valid.smi"));
        JsonNode scores = new ObjectMapper()
                .readTree(efm("evaluate qm9 -n 2000 --steps 1 --reference @valid.smi --json")
                        .succeeds()
                        .out());
        assertThat(scores.get("connected").asDouble()).isGreaterThan(85);
        assertThat(scores.get("unique").asDouble()).isGreaterThan(95);
        assertThat(scores.get("size_tv").asDouble()).isLessThan(0.04);
    }

    @Test
    void pointsGrowFromAGivenStartThatComesBackUnchanged() throws IOException {
        efm("train points --set train.steps=3 -o @m.efm").succeeds();
        Files.writeString(directory.resolve("start.csv"), "y,id,x\n0.25,a,0.5\n0.75,a,0.125\n");
        List<String> rows = lines("sample @m.efm --given @start.csv -n 1 --size 4 --trace @trace.png");
        assertThat(rows).hasSize(5).startsWith("id,x,y", "1,0.5,0.25", "1,0.125,0.75");
        efm("sample @m.efm -o @plot.png").succeeds();
        assertThat(ImageIO.read(directory.resolve("plot.png").toFile()).getWidth())
                .isEqualTo(800);
    }
}
