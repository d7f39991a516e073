package dev.efm.chemistry.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.chemistry.Graphs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are RDKit's. */
class SanitizerTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "C[N+](C)(C)C",
                "CN(=O)=O",
                "CN=N#N",
                "C[O+](C)C",
                "CS(=O)(=O)C",
                "F[P-](F)(F)(F)(F)F",
                "C[B-](C)(C)C",
                "OCl(=O)=O",
                "CI(C)C",
                "[NH3][Pt]",
                "C.C"
            })
    void whatRdkitAcceptsHasNoFault(String smiles) {
        assertThat(Sanitizer.fault(Graphs.of(smiles))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "C(C)(C)(C)(C)C",
                "CN(C)(C)C",
                "CN(=O)C",
                "CN(=C)=C",
                "CO(C)C",
                "C[O-]C",
                "CFC",
                "FS(F)(F)(F)(F)(F)F",
                "CB(C)(C)C",
                "CCl(=O)=O",
                "C[C-](C)(C)C",
                "[Cl-][Zn]"
            })
    void whatRdkitRefusesHasAnAtomOfTooHighAValence(String smiles) {
        assertThat(Sanitizer.fault(Graphs.of(smiles))).get().asString().contains("has valence");
    }

    @ParameterizedTest
    @CsvSource({"6,0,1,3", "7,1,1,3", "6,-1,2,1", "16,0,3,1", "15,0,4,1", "16,-1,1,0", "53,0,2,1", "11,1,0,0", "6,0,5,0"
    })
    void hydrogensFillTheNextValence(int element, int charge, int bondSum, int hydrogens) {
        assertThat(Valences.hydrogens(element, charge, bondSum)).isEqualTo(hydrogens);
    }
}
