package dev.efm.chemistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import dev.efm.chemistry.graph.Atom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openscience.cdk.interfaces.IAtomContainer;

class ContainersTest {
    @Test
    void hydrogenAtomsBecomeCounts() {
        assertThat(Graphs.of("[H]OC([H])([2H])[H]").atoms()).containsExactly(new Atom(8, 0, 1), new Atom(6, 0, 3));
    }

    @Test
    void aPackedContainerActsAsAnyOtherAndKeepsEdits() {
        IAtomContainer packed = Containers.packed(Graphs.of("[NH3+]CC(=O)[O-]"));
        assertThat(Containers.graph(packed).atom(4)).isEqualTo(new Atom(8, -1, 0));
        assertThat(packed.getBondCount()).isEqualTo(4);
        assertThat(packed.getAtom(0).getImplicitHydrogenCount()).isEqualTo(3);
        assertThatThrownBy(() -> packed.getAtom(5)).isInstanceOf(IndexOutOfBoundsException.class);
        packed.getAtom(4).setAtomicNumber(16);
        assertThat(Containers.graph(packed).atom(4)).isEqualTo(new Atom(16, -1, 0));
    }

    @ParameterizedTest
    @CsvSource({"*CC,wildcard", "[Mo]$[Mo],'not single, double or triple'"})
    void whatAGraphCannotHoldIsRefused(String smiles, String reason) {
        assertThatThrownBy(() -> Graphs.of(smiles))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(reason);
    }
}
