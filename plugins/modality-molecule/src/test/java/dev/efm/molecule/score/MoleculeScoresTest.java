package dev.efm.molecule.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.plugin.Engine;
import dev.efm.api.settings.Settings;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.molecule.Molecules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MoleculeScoresTest {
    private final List<String> heard = new ArrayList<>();

    private Map<String, Double> score(String samples, int asked, String reference, String chemnet) {
        return MoleculeScores.of(
                new Evaluation<>(Molecules.all(samples), asked, Molecules.all(reference), Molecules.all("OCC")),
                new Settings(Map.of("molecule.chemnet", chemnet)),
                Molecules.into(heard));
    }

    @Test
    void unwrittenSamplesAreInvalidAndTheLargestPieceStandsForTheRest() {
        assertThat(score("CCO OCC.N CCC CCN CF(C)", 10, "CCC CC", ""))
                .containsExactly(
                        Map.entry("asked", 10.0),
                        Map.entry("valid", 40.0),
                        Map.entry("connected", 30.0),
                        Map.entry("unique", 75.0),
                        Map.entry("size_tv", 0.5),
                        Map.entry("novel", 200.0 / 3));
        assertThat(heard).singleElement().asString().contains("convert_chemnet.py");
    }

    @Test
    void withNoValidSampleOnlyValidityIsScored() {
        assertThat(score("CF(C)", 1, "CC", "")).containsOnlyKeys("asked", "valid", "connected");
    }

    @Test
    void theFrechetDistanceMatchesItsClosedFormInThePlane() {
        // For 2 × 2 matrices, tr √M = √(tr M + 2 √det M). Here M = Σ₁Σ₂ has trace 10 and determinant 3 × 4.
        Gaussian first =
                new Gaussian(new double[] {0, 0}, MatrixUtils.createRealMatrix(new double[][] {{2, 1}, {1, 2}}));
        Gaussian second = new Gaussian(new double[] {3, 4}, MatrixUtils.createRealDiagonalMatrix(new double[] {1, 4}));
        double expected = 25 + 4 + 5 - 2 * Math.sqrt(10 + 2 * Math.sqrt(12));
        assertThat(first.frechetDistance(second)).isCloseTo(expected, within(1e-9));
        assertThat(second.frechetDistance(first)).isCloseTo(expected, within(1e-9));
    }

    @Test
    void fcdComparesTheActivationsOfCanonicalSmiles(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("counter.onnx"), tokenCounter());
        // The sets differ by a shift alone: one Cl for one O, and then six c for six C.
        double fcd = score("ClC ClCC ClCCC", 3, "OC OCC OCCC", file.toString()).get("fcd");
        assertThat(fcd).isCloseTo(2, within(1e-5));
        double aromatic = score("C1=CC=CC=C1 C1=CC=CC=C1", 2, "C1CCCCC1 C1CCCCC1", file.toString())
                .get("fcd");
        assertThat(aromatic).isCloseTo(36 + 36, within(1e-5));
    }

    @Test
    void aMissingOrForeignChemNetFileIsNamed(@TempDir Path folder) throws IOException {
        for (Path file : List.of(folder.resolve("absent.onnx"), Files.writeString(folder.resolve("text.onnx"), "hi"))) {
            assertThatThrownBy(() -> score("C CC", 2, "C CC", file.toString()))
                    .isInstanceOf(UserException.class)
                    .hasMessageContaining(file.toString());
        }
    }

    /** Returns a network whose activations count each token. */
    private static byte[] tokenCounter() {
        Tensor tokens = Tensor.input("smiles", Shape.of(Dim.named("batch"), 350, 35));
        Graph graph = new Graph(Map.of("activations", tokens.sum(1).reshape(Dim.named("batch"), 35)));
        return ServiceLoader.load(Engine.class)
                .findFirst()
                .flatMap(Engine::onnx)
                .orElseThrow()
                .write(graph);
    }
}
