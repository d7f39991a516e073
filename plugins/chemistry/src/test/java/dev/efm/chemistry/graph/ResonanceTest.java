package dev.efm.chemistry.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.state.Pairs;
import dev.efm.chemistry.Graphs;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResonanceTest {
    @ParameterizedTest
    @CsvSource({
        "C1=CC=CC=C1,6",
        "C1=CC=C2C=CC=CC2=C1,11",
        "C1=CC=C2C=CC=C2C=C1,10",
        "C1=CC=CC=C1C1=CC=CC=C1,12",
        "C1=CC=CN1,0",
        "C=CC=C,0",
        "CC1=CC=C1C,0"
    })
    void theMobileBondsAreThoseThatKekuleFormsDisagreeOn(String smiles, int mobile) {
        MolecularGraph graph = Graphs.of(smiles);
        Resonance resonance = new Resonance(graph);
        long ends = IntStream.range(0, graph.size())
                .flatMap(atom -> Arrays.stream(graph.neighbours(atom)).map(other -> resonance.strength(atom, other)))
                .filter(strength -> strength == 3)
                .count();
        assertThat(ends).isEqualTo(2L * mobile);
    }

    @Property(tries = 300, seed = "3")
    void twoAtomsCanBePairedExactlyWhenExhaustiveSearchPairsTheRest(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = 10;
        byte[] orders = new byte[Pairs.count(size)];
        int[] mates = IntStream.range(0, size).map(atom -> atom ^ 1).toArray();
        IntStream.range(0, size).forEach(atom -> orders[Pairs.index(atom, mates[atom])] = 1);
        random.ints(9, 0, orders.length).forEach(pair -> orders[pair] = 1);
        Atom[] atoms = new Atom[size];
        Arrays.fill(atoms, new Atom(6, 0, 0));
        MolecularGraph graph = new MolecularGraph(atoms, orders);
        Matching matching = new Matching(graph, mates);
        for (int atom = 0; atom < size; atom++) {
            for (int other : graph.neighbours(atom)) {
                int rest = ((1 << size) - 1) ^ (1 << atom) ^ (1 << other);
                assertThat(matching.pair(atom, other)).isEqualTo(canPair(graph, rest));
            }
        }
    }

    private static boolean canPair(MolecularGraph graph, int atoms) {
        int first = Integer.numberOfTrailingZeros(atoms);
        return atoms == 0
                || Arrays.stream(graph.neighbours(first))
                        .anyMatch(other ->
                                (atoms & (1 << other)) != 0 && canPair(graph, atoms ^ (1 << first) ^ (1 << other)));
    }
}
