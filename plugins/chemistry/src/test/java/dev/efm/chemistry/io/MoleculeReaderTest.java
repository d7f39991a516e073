package dev.efm.chemistry.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.state.Pairs;
import dev.efm.chemistry.Graphs;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.smiles.SmilesWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MoleculeReaderTest {
    private static final String ACETATE = """
            sodium-free acetate
              test              2D

              5  4  0  0  0  0  0  0  0  0999 V2000
                0.0000    0.0000    0.0000 C   0  0
                1.5000    0.0000    0.0000 C   0  0
                2.2000    1.3000    0.0000 O   0  0
                2.2000   -1.3000    0.0000 O   0  0
               -1.0000    0.0000    0.0000 H   0  0
              1  2  1  0
              2  3  2  0
              2  4  1  0
              1  5  1  0
            M  CHG  1   4  -1
            M  END
            """;
    private static final String PYRIDINE = """



              0  0  0     0  0            999 V3000
            M  V30 BEGIN CTAB
            M  V30 COUNTS 6 6 0 0 0
            M  V30 BEGIN ATOM
            M  V30 1 N 0 0 0 0
            M  V30 2 C 1 0 0 0
            M  V30 3 C 2 1 0 0
            M  V30 4 C 1 2 0 0
            M  V30 5 C 0 2 0 0
            M  V30 6 C -1 1 0 0
            M  V30 END ATOM
            M  V30 BEGIN BOND
            M  V30 1 4 1 2
            M  V30 2 4 2 3
            M  V30 3 4 3 4
            M  V30 4 4 4 5
            M  V30 5 4 5 6
            M  V30 6 4 6 1
            M  V30 END BOND
            M  V30 END CTAB
            M  END
            """;

    private final List<String> skipped = new ArrayList<>();

    private List<Entry> read(Path file) {
        List<Entry> entries = new ArrayList<>();
        Notices notices = new Notices() {
            @Override
            public void skipped(String place, String reason) {
                skipped.add(place.substring(place.lastIndexOf(':') + 1) + ": " + reason);
            }

            @Override
            public void note(String message) {}
        };
        MoleculeReader.read(file, notices, entries::add);
        return entries;
    }

    private List<Entry> read(String suffix, String text) throws IOException {
        Path file = Files.createTempFile("molecules", suffix);
        try {
            return read(Files.writeString(file, text));
        } finally {
            Files.delete(file);
        }
    }

    private static List<String> smiles(List<Entry> entries) {
        return entries.stream().map(entry -> SmilesWriter.write(entry.graph())).toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "C\nCC#N\n",
                "# mine\nSMILES Name\nC marsh gas, natural\n\nN#CC\t1,2-something\n",
                "CNS set\n\nsmiles name\nC a\nCC#N b\n",
                "id,Smiles\n1,C\n2,CC#N\n",
                "flag\tsmiles\nN\tC\nN\tCC#N\n",
                "My set\n\nname;canonical_smiles;w\n\"a;b\";C;1,5\nc;\"CC#N |$;;$|\";2\n",
                "1, N, C, 0.5\n2, N, CC#N, 0.7\n",
                "compound,structure\nfirst,C\nsecond,CC#N\n"
            })
    void theSmilesAreFoundWhereverTheyStand(String text) throws IOException {
        for (String suffix : List.of(".txt", ".SMI")) {
            assertThat(smiles(read(suffix, text))).containsExactly("C", "CC#N");
        }
        assertThat(skipped).isEmpty();
    }

    @Test
    void badRecordsAreSkippedWithLineAndReason() throws IOException {
        assertThat(smiles(read(".smi", "CCO\nC1CC\nc1cccn1\nCF(C)\n[]\nCC\n"))).containsExactly("CCO", "CC");
        assertThat(skipped)
                .zipSatisfy(
                        List.of("2: 'C1CC' is not SMILES", "3: .*Kekulé", "4: .*valence 2", "5: it has no atoms"),
                        (message, pattern) -> assertThat(message).containsPattern(pattern));
    }

    @ParameterizedTest
    @CsvSource({
        ".txt,'1|water|O 0.0 0.0 0.0',has no bonds",
        ".csv,'a,b|1,2',no column of SMILES",
        ".csv,'smiles,name',holds no molecules",
        ".smi,'Dear|reader|of|mine|CC',does not look like",
        ".sdf,'Dear reader',M  END"
    })
    void aFileOfSomethingElseIsRefusedByCause(String suffix, String lines, String cause) {
        assertThatThrownBy(() -> read(suffix, lines.replace('|', '\n')))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void sdfKeepsTitlesAndFieldsAndNeedsNoLastSeparator() throws IOException {
        List<Entry> entries = read(".sdf", ACETATE + ">  <pKa> (1)\n4.76\n\n$$$$\n" + PYRIDINE);
        assertThat(smiles(entries)).containsExactly("CC(=O)[O-]", "c1ccncc1");
        assertThat(entries.get(0).molecule().getTitle()).isEqualTo("sodium-free acetate");
        assertThat(entries.get(0).molecule().<String>getProperty("pKa")).isEqualTo("4.76");
        assertThat(entries.get(1).place()).endsWith(":20");
    }

    @Test
    void spacesAtTheEndsOfLinesDoNotMatter() throws IOException {
        assertThat(smiles(read(".mol", PYRIDINE.replace("\n", " \r\n")))).containsExactly("c1ccncc1");
    }

    @Test
    void molFilesJoinedWithoutSeparatorsOrStrippedOfBlankLinesAreAllRead() throws IOException {
        assertThat(smiles(read("", PYRIDINE.stripLeading().replaceFirst("0", "  0") + ACETATE + PYRIDINE)))
                .containsExactly("c1ccncc1", "CC(=O)[O-]", "c1ccncc1");
    }

    @Property(tries = 100, seed = "6")
    void aDamagedSdfRecordCostsNoOther(
            @ForAll boolean isV3000, @ForAll @IntRange(max = 400) int at, @ForAll @IntRange(max = 7) int damage)
            throws IOException {
        String whole = isV3000 ? PYRIDINE : ACETATE;
        int cut = at % (whole.length() - 10);
        String damaged = whole.substring(0, cut) + "x9-\n .R8".charAt(damage) + whole.substring(cut + 1);
        skipped.clear();
        List<String> read = smiles(read(".sdf", ACETATE + "$$$$\n" + damaged + "$$$$\n" + PYRIDINE));
        assertThat(read).startsWith("CC(=O)[O-]").endsWith("c1ccncc1").hasSize(3 - skipped.size());
    }

    @Property(tries = 80, seed = "7")
    void aWrittenSdfRecordIsReadBackOrElseSkippedAsInvalid(@ForAll long seed) throws IOException {
        MolecularGraph graph = Graphs.random(seed);
        skipped.clear();
        List<Entry> entries = read(".sdf", SdfWriter.write(graph, 1) + ACETATE);
        Optional<String> fault = Sanitizer.fault(graph);
        if (fault.isPresent()) {
            assertThat(skipped).containsExactly("1: " + fault.get());
        } else {
            assertThat(entries.get(0).graph().atoms()).isEqualTo(graph.atoms());
            assertThat(entries.get(0).graph().orders()).isEqualTo(graph.orders());
            assertThat(entries.get(0).molecule().stereoElements()).isEmpty();
        }
    }

    @Test
    void graphsTooDenseForV2000AndEmptyOnesAreWrittenAndReadAsInvalid() throws IOException {
        Atom[] atoms = new Atom[50];
        Arrays.fill(atoms, new Atom(6, 0, 0));
        byte[] orders = new byte[Pairs.count(atoms.length)];
        Arrays.fill(orders, (byte) 1);
        String dense = SdfWriter.write(new MolecularGraph(atoms, orders), 1);
        read(".sdf", dense + SdfWriter.write(Graphs.of("[]"), 2) + ACETATE);
        assertThat(skipped).hasSize(2);
        assertThat(skipped.get(0)).contains("valence 49");
        assertThat(skipped.get(1)).contains("no atoms");
    }

    @ParameterizedTest
    @CsvSource({
        "rdkit-fewSmi.csv,10",
        "rdkit-first_200.tpsa.csv,200",
        "rdkit-zinc.leads.500.q.smi,500",
        "rdkit-NCI_aids_few.sdf,16",
        "rdkit-github88.v3k.sdf,1",
        "cdk-molV3000.mol,1",
        "gdb9-first100.sdf,100",
        "openbabel-forcefield.sdf,18"
    })
    void filesOfOtherToolsAreReadInFull(String name, int count) {
        String data = System.getenv("EFM_DATA");
        assumeTrue(data != null);
        assertThat(read(Path.of(data, "formats", name))).hasSize(count);
    }

    @Test
    void everySpellingOfAMoleculeGivesTheSameGraph() throws IOException {
        assertThat(smiles(read(".smi", "c1cc[nH]c1\nC1=CNC=C1\n[H]N1C([H])=CC=C1\n[2H]n1cc[13cH]c1 heavy pyrrole\n")))
                .hasSize(4)
                .containsOnly("c1cc[nH]c1");
        String isotope = ACETATE.replace("M  END", "M  ISO  1   1  13\nM  END");
        String deuterium = ACETATE.replace(" H   0", " D   0");
        String oldCharge = ACETATE.replace("M  CHG  1   4  -1\n", "")
                .replace("-1.3000    0.0000 O   0  0", "-1.3000    0.0000 O   0  5");
        assertThat(smiles(read(".sdf", String.join("$$$$\n", isotope, deuterium, oldCharge))))
                .hasSize(3)
                .containsOnly("CC(=O)[O-]");
    }

    @Test
    void aMoleculeAtTheLimitIsRead() throws IOException {
        String nested = "C(".repeat(998) + "C" + ")".repeat(998);

        assertThat(read(".smi", nested + "\n" + "C".repeat(1000)))
                .extracting(entry -> entry.graph().size())
                .containsExactly(999);
        assertThat(skipped).singleElement().asString().contains("2: it has 1000 heavy atoms");
    }

    @Test
    void aV3000RecordThatHasLostBondsIsNotReadAsAnotherMolecule() throws IOException {
        String chain = PYRIDINE.replaceAll("(V30 \\d) 4 ", "$1 1 ").replace("M  V30 6 1 6 1\n", "");

        assertThat(read(".sdf", ACETATE + "$$$$\n" + chain)).hasSize(1);
        assertThat(skipped).singleElement().asString().contains("5 bonds", "COUNTS");
    }

    @Test
    void aCoordinateMayHaveADecimalCommaButMustBeANumber() throws IOException {
        List<Entry> entries = read(".sdf", ACETATE.replace('.', ',') + "$$$$\n" + ACETATE.replace("1.5000", "x.5000"));

        assertThat(entries).hasSize(1);
        assertThat(entries.get(0).molecule().getAtom(1).getPoint2d().x).isEqualTo(1.5);
        assertThat(skipped).singleElement().asString().contains("atom 2", "coordinates");
    }
}
