package dev.efm.chemistry.smiles;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.UserException;
import dev.efm.chemistry.Graphs;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SmilesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "OCC CCO",
                "N1C=CC=C1 c1cc[nH]c1",
                "O=C1C=CC=CN1 O=c1cccc[nH]1",
                "C1=CC=CC2=C1C=CC=C2 c1ccc2ccccc2c1",
                "C1=CC=C2C=CC=C2C=C1 c1ccc2cccc-2cc1",
                "C1=CC=C1 C1=CC=C1",
                "O=C1C=CC(=O)C=C1 O=C1C=CC(=O)C=C1",
                "C1=CC=CC=C1C1=CC=CC=C1 c1ccc(-c2ccccc2)cc1",
                "O=N(=O)C1=CSC=C1 O=[N+]([O-])c1ccsc1",
                "N#N=NC CN=[N+]=[N-]",
                "OC(=O)C1=CC=CC=C1OC(C)=O CC(=O)Oc1ccccc1C(=O)O",
                "CN1C=NC2=C1C(=O)N(C)C(=O)N2C Cn1c(=O)c2c(ncn2C)n(C)c1=O",
                "C1C2CC3CC1CC(C2)C3 C1C2CC3CC1CC(C2)C3",
                "[Na+].[O-]C(C)=O CC(=O)[O-].[Na+]",
                "O=C1C=C1 O=c1cc1",
                "C1=C[CH-]C=C1 c1cc[cH-]c1",
                "C[SH](C)C C[SH](C)C",
                "O=Cl(=O)(=O)O [O-][Cl+3]([O-])([O-])O",
                "[CH2]C [CH2]C",
                "C[Sn](C)(C)C [CH3][Sn]([CH3])([CH3])[CH3]",
                "C1=CC2=C3C1=CC=CC3=CC=C2 C1=Cc2cccc3cccc1c23",
                "N[C@@H](C)C(=O)O CC(N)C(=O)O"
            })
    void aMoleculeIsSpelledAsRdkitSpellsIt(String input, String rdkit) {
        assertThat(SmilesWriter.write(Graphs.of(input))).isEqualTo(rdkit);
    }

    @Property(tries = 500, seed = "4")
    void whatIsWrittenReadsBackAsValidOrInvalidAsItWas(@ForAll long seed) {
        MolecularGraph graph = Graphs.random(seed);
        MolecularGraph back = Graphs.of(SmilesWriter.write(graph));
        boolean isValid = Sanitizer.fault(graph).isEmpty();
        assertThat(Sanitizer.fault(back).isEmpty()).isEqualTo(isValid);
        assertThat(back.atoms())
                .containsExactlyInAnyOrder((isValid ? Sanitizer.separateCharges(graph) : graph).atoms());
        if (isValid) {
            assertThat(SmilesWriter.write(back)).isEqualTo(SmilesWriter.write(graph));
        }
    }

    @Provide
    Arbitrary<String> noise() {
        return Arbitraries.strings().withChars("CCCcnNOl()[]=#12%+-@H./\\*: é").ofMaxLength(12);
    }

    @Property(tries = 1000, seed = "5")
    boolean anyTextGivesAGraphOrAReasonOnOneLine(@ForAll("noise") String text) {
        try {
            return Graphs.of(text).size() <= text.length();
        } catch (UserException e) {
            return e.getMessage().lines().count() == 1;
        }
    }
}
