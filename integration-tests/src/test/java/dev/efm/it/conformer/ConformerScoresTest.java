package dev.efm.it.conformer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.data.Verdict;
import dev.efm.conformer.structure.Conformer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stereochemistry and RMSD, against RDKit's. */
class ConformerScoresTest {
    @TempDir
    Path directory;

    private List<Conformer> load(String name) {
        return Fixtures.read(Fixtures.copy(name, directory));
    }

    @Test
    void eachSmilesMatchesItsOwnIsomerAndNoOther() {
        List<Conformer> isomers = load("isomers");
        assertThat(isomers).hasSize(16);
        for (Conformer asked : isomers) {
            assertThat(isomers.stream().filter(structure -> Fixtures.shows(asked.title(), structure)))
                    .as(asked.title())
                    .containsExactly(asked);
        }
    }

    @Test
    void referencesAreGroupedByTheIsomerThatTheyShow() {
        List<Conformer> isomers = load("isomers");
        List<Conformer> references = new ArrayList<>(isomers);
        references.addAll(isomers);
        assertThat(Fixtures.score(List.of(), references))
                .containsEntry("molecules", 16.0)
                .containsEntry("missing", 16.0)
                .containsEntry("cov_r", 0.0);
        assertThat(Fixtures.MODALITY.promptsFor(references)).hasSize(64);
        assertThat(isomers.get(15).stereo().isEmpty())
                .as("isopropylcyclopropane")
                .isTrue();
    }

    @Test
    void aMirrorImageIsFlawedOnlyIfItIsAnotherIsomer() {
        List<Conformer> isomers = load("isomers");
        assertThat(isomers).allMatch(conformer -> Fixtures.MODALITY.verdict(conformer) == Verdict.VALID);
        assertThat(isomers.stream()
                        .filter(conformer -> Fixtures.MODALITY.verdict(Fixtures.mirrored(conformer)) == Verdict.FLAWED)
                        .map(Conformer::title))
                .containsExactly(
                        "C[C@H](N)C(=O)O",
                        "C[C@@H](N)C(=O)O",
                        "C[S@](=O)CC",
                        "C[S@@](=O)CC",
                        "C[C@@H](O)[C@@H](C)O",
                        "C[C@H](O)[C@H](C)O",
                        "CC[C@](C)(N)C#N",
                        "CC[C@@](C)(N)C#N");
    }

    /** The figures are from RDKit's GetBestRMS, on a carboxylate, a nitro group, tert-butyl, imidazole and guanidine. */
    @Test
    void coverageAndRmsdAreRdKits() {
        Map<String, Double> scores = Fixtures.score(load("samples"), load("references"));
        Map.of(
                        "cov_r",
                        30.0,
                        "amr_r",
                        0.4695,
                        "cov_p",
                        15.0,
                        "amr_p",
                        0.5289,
                        "amr_r_median",
                        0.5394,
                        "cov_p_median",
                        25.0)
                .forEach((name, value) -> assertThat(scores.get(name)).as(name).isCloseTo(value, within(0.001)));
        assertThat(scores).containsEntry("missing", 0.0).containsEntry("sound", 100.0);
    }

    @Test
    void aWrongIsomerAndABrokenBondCountAgainstTheirRequest() {
        List<Conformer> enantiomers = load("isomers").subList(0, 2);
        Conformer first = enantiomers.get(0);
        float[] swollen = first.positions();
        for (int k = 0; k < swollen.length; k++) {
            swollen[k] *= 1.3f;
        }
        List<Conformer> samples =
                List.of(first.at(swollen), Fixtures.mirrored(first), enantiomers.get(1), enantiomers.get(1));
        assertThat(Fixtures.score(samples, enantiomers))
                .containsEntry("missing", 0.0)
                .containsEntry("stereo", 75.0)
                .containsEntry("sound", 75.0);
        assertThat(Fixtures.MODALITY.verdict(samples.get(0))).isEqualTo(Verdict.FLAWED);
    }
}
