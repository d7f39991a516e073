package dev.efm.it.conformer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Points;
import dev.efm.it.rig.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Training, distilling and refining conformer models, and what the commands read and write. */
class ConformerCommandTest {
    private static final String BRIEF = " --data @isomers.sdf.gz --threads 1 --set train.batch=4 --set train.steps=";

    @TempDir
    static Path directory;

    @BeforeAll
    static void trainASmallModel() {
        Fixtures.copy("isomers", directory);
        run("train conformer -o @small.efm --set network.layers=1 --set network.width=16" + BRIEF + 3)
                .succeeds();
    }

    private static Cli run(String command) {
        return Cli.run(directory, command);
    }

    private static void write(String name, String text) throws IOException {
        Files.writeString(directory.resolve(name), text);
    }

    private static List<Conformer> read(String name) {
        return Fixtures.read(directory.resolve(name));
    }

    private static String flatMethanol(String title, String fields) {
        return title + """

                  drawn             2D

                  2  1  0  0  0  0  0  0  0  0999 V2000
                    0.0000    0.0000    0.0000 C   0  0  0  0  0  0  0  0  0  0  0  0
                    1.5000    0.0000    0.0000 O   0  0  0  0  0  0  0  0  0  0  0  0
                  1  2  1  0
                M  END
                """ + fields + "$$$$\n";
    }

    @Test
    void theOutputKeepsNamesChargesIsotopesAndFieldsAndSetsASaltApart() throws IOException {
        write("salt.smi", "[13CH3]C(=O)[O-].[Na+] sodium acetate\n[CH3] $$$$\n");
        run("sample @small.efm --given @salt.smi -n 2 --steps 2 -o @salt.sdf").succeeds();
        List<Conformer> written = read("salt.sdf");
        assertThat(written)
                .extracting(Conformer::title)
                .containsExactly("sodium acetate", "sodium acetate", "'$$$$", "'$$$$");
        assertThat(written.get(0).molecule()).isEqualTo(read("salt.smi").get(0).molecule());
        assertThat(written.get(2).symbols()).containsExactly("C", "H", "H", "H");
        for (int atom : new int[] {0, 1, 2, 3, 5, 6, 7}) {
            assertThat(Points.distance(written.get(0).positions(), atom, 4)).isGreaterThan(3.49);
        }

        write("fields.sdf", flatMethanol("wood spirit", "> <supplier>\nA & B\nsecond line\n\n> <price>\n3\n\n"));
        run("sample @small.efm --given @fields.sdf -n 1 --steps 1 -o @kept.sdf").succeeds();
        assertThat(read("kept.sdf").get(0).fields())
                .containsExactly(Map.entry("supplier", "A & B\nsecond line"), Map.entry("price", "3"));
        run("sample @small.efm --given @fields.sdf -n 1 --steps 1 -o @kept.xyz").succeeds();
        assertThat(Files.readString(directory.resolve("kept.xyz")))
                .matches("6\nwood spirit\n([COH]( +-?\\d+\\.\\d{4}){3}\n){6}");
    }

    @Test
    void theOtherColumnsOfATableBecomeDataFields() throws IOException {
        write("table.csv", "pKa,SMILES,Name,note\n15.9,CCO,ethanol,\"dry, cold\"\n");
        run("sample @small.efm --given @table.csv -n 1 --steps 1 -o @table.sdf").succeeds();
        assertThat(read("table.sdf").get(0).title()).isEqualTo("ethanol");
        assertThat(read("table.sdf").get(0).fields())
                .containsExactly(Map.entry("pKa", "15.9"), Map.entry("note", "dry, cold"));
    }

    @Test
    void whatTheModelCannotHandleIsReportedByLineAndTheRestGoOn() throws IOException {
        write("mixed.smi", "CCO first\nCCBr halide\n" + "C".repeat(14) + " long\n" + "C".repeat(140) + " huge\n");
        Cli sampled = run("sample @small.efm --given @mixed.smi -n 1 --steps 1 -o @mixed.sdf")
                .succeeds();
        assertThat(sampled.err())
                .contains(
                        "mixed.smi:2",
                        "it has Br",
                        "44 atoms, far more than the 24",
                        "mixed.smi:4",
                        "conformer.max-atoms",
                        "at most 1 network");
        assertThat(read("mixed.sdf")).extracting(Conformer::title).containsExactly("first", "long");
        run("sample @small.efm").refuses("--given");
    }

    @Test
    void drawingsSmilesAndXyzAreRefusedAsTrainingData() throws IOException {
        write("flat.sdf", flatMethanol("wood spirit", ""));
        run("train conformer -o @no.efm --data @flat.sdf").refuses("wood spirit", "flat 2D");
        run("evaluate @small.efm --reference @flat.sdf").refuses("wood spirit", "flat 2D");
        write("plain.smi", "CCO\n");
        run("train conformer -o @no.efm --data @plain.smi").refuses("has no coordinates");
        write("water.xyz", "3\nwater\nO 0 0 0\nH 0 0.8 0.6\nH 0 -0.8 0.6\n");
        run("train conformer -o @no.efm --data @water.xyz").refuses("XYZ", "no bonds");
    }

    @Test
    void aRefinerLivesInTheModelFileAndRunsOnlyWhenAskedFor() throws IOException {
        write("one.smi", "CCO ethanol\n");
        String sample = " --given @one.smi -n 2 --steps 2";
        run("sample @small.efm --set sample.refine-steps=2" + sample).refuses("no refiner", "efm refine");
        run("refine @small.efm -o @refined.efm" + BRIEF + 3).succeeds();
        String plain = run("sample @small.efm" + sample).succeeds().out();
        assertThat(run("sample @refined.efm" + sample).succeeds().out()).isEqualTo(plain);
        assertThat(run("sample @refined.efm --set sample.refine-steps=2" + sample)
                        .succeeds()
                        .out())
                .isNotEqualTo(plain)
                .hasLineCount((int) plain.lines().count());
        assertThat(run("info @refined.efm").succeeds().out()).contains("refiner");
        run("sample @refined.efm.checkpoint" + sample).refuses("a refiner alone");
        run("train conformer -o @no.efm --set objective=refiner").refuses("efm refine");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper-geom-qm9", "paper-geom-drugs"})
    void thePapersRecipesTakeStepsAtFullSizeAndWarnOfStereochemistry(String recipe) throws IOException {
        run("train " + recipe + " -o @" + recipe + ".efm" + BRIEF + 1).succeeds();
        write("alanine.smi", "C[C@H](N)C(=O)O\n");
        Cli sampled = run("sample @" + recipe + ".efm --given @alanine.smi -n 1 --steps 4")
                .succeeds();
        assertThat(sampled.out()).contains(" 13 12 ").endsWith("$$$$\n");
        assertThat(sampled.err()).contains("cannot see");
    }
}
