package dev.efm.it.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.it.rig.Cli;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands say about users' files. */
class UserFilesTest {
    private static final String TRAIN = " --set train.steps=1 --set train.batch=2 --set network.width=8"
            + " --set network.layers=1 --force -o @m.efm";

    @TempDir
    Path directory;

    private Cli efm(String command) {
        return Cli.run(directory, command);
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(directory.resolve(name), text);
    }

    @Test
    void aRecordThatOnlyTheModelRefusesIsListedByFileAndLine() throws IOException {
        write("a.smi", "CCO\nnonsense\nCCN\n");
        write("b.smi", "# mine\nCC\nC[CH2]\n\nCCCCCC\nCO\n");
        String run = "train molecule --set molecule.max-atoms=4" + TRAIN;

        assertThat(efm(run + " --data @a.smi @b.smi")
                        .succeeds()
                        .err()
                        .lines()
                        .filter(line -> line.startsWith("skipped")))
                .zipSatisfy(
                        List.of(
                                "a.smi:2: .*not SMILES",
                                "b.smi:3: .*radicals",
                                "b.smi:5: .*6 heavy atoms",
                                "3 records"),
                        (line, pattern) -> assertThat(line).containsPattern(pattern));
        efm(run + " --data @b.smi --strict").refuses("b.smi:3", "radicals");
    }

    @Test
    void tenBadRecordsAreListedOrAllOnRequestAndNoneReachesTheTerminalAsAnEscape() throws IOException {
        write("a.smi", "CC\n".repeat(20) + "x\u001b[2J\n".repeat(12));
        String run = "sample qm9 -n 0 --given @a.smi";

        assertThat(efm(run).succeeds().err())
                .contains("a.smi:30", "skipped 12 records", "--debug")
                .doesNotContain("a.smi:31", "\u001b");
        assertThat(efm(run + " --debug").succeeds().err()).contains("a.smi:32");
    }

    @Test
    void whatAModelDropsIsSaidOnceAndSaltsAreKeptUnlessAsked() throws IOException {
        write("a.smi", "C[C@H](N)O\nC[C@@H](N)O\n[13CH4]\n[2H]OC\nCC(=O)[O-].[Na+]\n");
        String run = "train molecule --data @a.smi" + TRAIN;

        assertThat(efm(run).succeeds().err())
                .containsOnlyOnce("stereochemistry")
                .containsOnlyOnce("isotopes")
                .containsOnlyOnce("salts or mixtures (1)");
        assertThat(efm("info @m.efm").out()).contains("Na+", "max-atoms = 5");
        assertThat(efm(run + " --set molecule.fragments=largest").succeeds().err())
                .doesNotContain("salts");
        assertThat(efm("info @m.efm").out()).contains("O-", "max-atoms = 4").doesNotContain("Na+");
    }

    @Test
    void tablesAreMatchedByTheNamesOfTheirColumns() throws IOException {
        write("a.csv", "id,x,y\n1,1,100\n");
        write("b.csv", "Y;remark;X;ID\n300;fine;3;1\n");

        assertThat(efm("train points --data @a.csv @b.csv" + TRAIN).succeeds().err())
                .contains("left out: 'remark'");
        assertThat(efm("info @m.efm").out()).contains("column.1.mean = 2.0", "column.2.mean = 200.0");
    }

    @Test
    void textInAnUnknownCodePageIsRefusedWhereMoleculesWithSuchNamesAreRead() throws IOException {
        Files.writeString(directory.resolve("a.txt"), "CCO этанол\nCO метанол\n", Charset.forName("windows-1251"));

        efm("train text --data @a.txt -o @m.efm").refuses("line 1", "code page", "UTF-8");
        assertThat(efm("sample qm9 -n 1 --keep-invalid --given @a.txt -o -")
                        .succeeds()
                        .out())
                .hasLineCount(2);
    }
}
