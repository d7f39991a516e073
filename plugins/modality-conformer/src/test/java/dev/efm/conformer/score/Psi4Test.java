package dev.efm.conformer.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.settings.Settings;
import dev.efm.conformer.structure.Conformer;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class Psi4Test {
    private static Conformer water(double bond) {
        float x = (float) (bond * Math.sin(Math.toRadians(52)));
        float z = (float) (bond * Math.cos(Math.toRadians(52)));
        return Conformer.ofSmiles("O", "water").at(new float[] {0, 0, 0, x, 0, z, -x, 0, z});
    }

    private static void assumePsi4() {
        Assumptions.assumeTrue(
                Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                        .anyMatch(directory -> Files.isExecutable(Path.of(directory, Psi4.COMMAND))),
                "Psi4 is not installed");
    }

    /** The textbook Hartree–Fock case: bonds of 1.1 Å at 104° in STO-3G have −74.94208 hartree, and a gap of 0.8652. */
    @Test
    void waterHasItsKnownEnergyAndGapAndAnImpossibleGeometryIsReported() {
        assumePsi4();
        List<String> notes = new ArrayList<>();
        List<Psi4.Levels> levels = new Psi4(Psi4.COMMAND, "scf/sto-3g")
                .run(List.of(water(0), water(1.1)), new Notices() {
                    @Override
                    public void skipped(String place, String reason) {}

                    @Override
                    public void note(String message) {
                        notes.add(message);
                    }
                });
        assertThat(notes).singleElement().asString().contains("Psi4 left out a conformer of", "water");
        assertThat(levels).hasSize(1);
        assertThat(levels.get(0).energy()).isCloseTo(-74.94208 * 27.211386, within(0.01));
        assertThat(levels.get(0).gap()).isCloseTo(0.8652 * 27.211386, within(0.01));
    }

    @Test
    void anEnsembleThatHoldsTheReferenceAndAWorseConformerErrsInItsMeanAlone() {
        assumePsi4();
        Map<String, Double> scores = ConformerScores.of(
                new Evaluation<>(List.of(water(1), water(1.1)), 2, List.of(water(1)), List.of()),
                new Settings(Map.of("conformer.properties", "1", "conformer.property-method", "scf/sto-3g")),
                Notices.IGNORE);
        assertThat(scores.get("energy_min")).isCloseTo(0, within(1e-4));
        assertThat(scores.get("gap_max")).isCloseTo(0, within(1e-4));
        assertThat(scores.get("energy_mean")).isBetween(0.2, 0.4);
        assertThat(scores.get("gap_min"))
                .isCloseTo(2 * scores.get("gap_mean"), within(1e-4))
                .isGreaterThan(1);
    }

    @Test
    void aMissingProgramAndAMethodThatIsNoNameAreExplained() {
        assertThatThrownBy(() -> new Psi4("efm-no-such-program", "scf/sto-3g").run(List.of(water(1)), Notices.IGNORE))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("install the package psi4");
        assertThatThrownBy(() -> new Psi4(Psi4.COMMAND, "scf\n\nO 0 0 0")).hasMessageContaining("METHOD/BASIS");
    }
}
