package dev.efm.molecule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.Domain;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Resonance;
import dev.efm.chemistry.smiles.SmilesWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openscience.cdk.interfaces.IAtomContainer;

class MoleculeDomainTest {
    private static final String HARD = "CC(C)(C)c1cc(C(F)(F)F)cc(C(F)(F)F)c1 C12C3C4C1C5C2C3C45 C12C3C1C1C4C2C3C14"
            + " c1ccc2c(c1)ccc1ccccc12 c1cc2ccc3cccc4ccc(c1)c2c34 Cc1ccc2cccc2cc1 O=c1[nH]cnc2nc[nH]c12"
            + " c1ccc2c(c1)-c1ccccc1-2 C1C2CC3CC1CC(C2)C3 [NH3+]CC(=O)[O-]";

    private final MoleculeModality modality = new MoleculeModality();

    private Domain<IAtomContainer> domain(String data, Map<String, String> values) {
        Settings settings = new Settings(values);
        return modality.domain(modality.describe(Molecules.all(data), settings), settings);
    }

    private static List<Integer> prefix(Datum datum, int size) {
        return IntStream.concat(
                        Arrays.stream(datum.values(Part.ELEMENTS).indices(), 0, size),
                        Arrays.stream(datum.values(Part.PAIRS).indices(), 0, Pairs.count(size)))
                .boxed()
                .toList();
    }

    private static List<Integer> whole(Datum datum) {
        return prefix(datum, datum.size());
    }

    private static MolecularGraph first(MolecularGraph graph, int count) {
        return graph.select(IntStream.range(0, count).toArray());
    }

    @Test
    void atomTypesComeFromTheDataByFrequency() {
        assertThat(modality.describe(Molecules.all("OCCCO C[NH3+] C[N+](C)(C)CCl OO"), Settings.DEFAULTS))
                .containsEntry("atom-types", "C O N+ Cl")
                .containsEntry("max-atoms", "6");
    }

    @ParameterizedTest
    @CsvSource({"1, c1ccoc1, 1", "3, c1ccoc1, 3", "3, CC1=CC=CC=C1, 3", "3, C1=CCC=C1, 1", "3, C=CC=O, 1"})
    void onlyAromaticMoleculesAreCopied(String copies, String smiles, int expected) {
        Domain<IAtomContainer> domain = domain(smiles, Map.of("molecule.aromatic-copies", copies));
        Datum datum = domain.encode(Molecules.one(smiles));
        List<Datum> examples = new ArrayList<>();
        domain.regroup(examples::add).accept(datum);
        assertThat(examples).hasSize(expected).containsOnly(datum);
    }

    @Test
    void theSizeLimitCanBeRaisedOrCapped() {
        assertThat(domain("CCO", Map.of("molecule.max-atoms", "7")).space().limit())
                .isEqualTo(7);
        assertThat(domain("CCO CCCCS", Map.of("molecule.max-atoms", "3")).space())
                .isEqualTo(Space.of(Channel.classes(2), Channel.classes(4), 3));
    }

    /** Shipped models depend on this order. Each expected string lists its atoms in it. */
    @ParameterizedTest
    @CsvSource({
        "OCC(C)CCC,CCCC(C)CO",
        "c1ccccc1C,CC1=CC=CC=C1",
        "C1CC1C(=O)N,NC(=O)C1CC1",
        "OCCCc1ccc(C)cc1,CC1=CC=C(C=C1)CCCO",
        "CC#C,C#CC",
        "O.CC,CC.O"
    })
    void growthStartsAtAnEndAndTakesShortBranchesFirst(String input, String ordered) {
        Domain<IAtomContainer> domain = domain(input, Map.of());
        MolecularGraph grown = Containers.graph(domain.decode(domain.encode(Molecules.one(input))));
        MolecularGraph expected = Containers.graph(Molecules.one(ordered));
        assertThat(grown.atoms()).isEqualTo(expected.atoms());
        assertThat(grown.orders()).isEqualTo(expected.orders());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Cc1ccccc1O CC1=C(O)C=CC=C1 CC1=CC=CC=C1O [H]Oc1c(C([H])([H])[H])cccc1",
                "CN(=O)=O [O-][N+](C)=O",
                "N[C@@H](C)C(=O)O OC(=O)C(N)[13CH3]",
                "Cc1cccc2ccccc12 CC1=C2C=CC=CC2=CC=C1 CC1=CC=CC2=C1C=CC=C2"
            })
    void spellingsOfOneMoleculeEncodeAlike(String spellings) {
        Domain<IAtomContainer> domain = domain(spellings, Map.of());
        assertThat(Molecules.all(spellings).stream()
                        .map(domain::encode)
                        .map(MoleculeDomainTest::whole)
                        .distinct())
                .hasSize(1);
    }

    @Test
    void symmetricAndFusedMoleculesEncodeAlikeInAnyOrderAndEveryPrefixIsConnected() {
        Domain<IAtomContainer> domain = domain(HARD, Map.of());
        Random random = new Random(1);
        for (IAtomContainer molecule : Molecules.all(HARD)) {
            Datum datum = domain.encode(molecule);
            MolecularGraph graph = Containers.graph(domain.decode(datum));
            assertThat(SmilesWriter.write(graph)).isEqualTo(SmilesWriter.write(Containers.graph(molecule)));
            List<Integer> atoms =
                    new ArrayList<>(IntStream.range(0, graph.size()).boxed().toList());
            for (int trial = 0; trial < 30; trial++) {
                Collections.shuffle(atoms, random);
                int[] order = atoms.stream().mapToInt(Integer::intValue).toArray();
                MolecularGraph respelled = new Resonance(graph).kekulise(order).select(order);
                assertThat(whole(domain.encode(Containers.container(respelled))))
                        .isEqualTo(whole(datum));
                assertThat(first(graph, 1 + trial % graph.size()).fragments()).hasSize(1);
            }
        }
    }

    @Test
    void anAugmentedExampleIsTheSameMoleculeAndBeginsWithThePromptOfItsScaffold() {
        Domain<IAtomContainer> domain = domain(HARD, Map.of("molecule.scaffold-share", "1"));
        SplittableRandom random = new SplittableRandom(2);
        for (IAtomContainer molecule : Molecules.all(HARD)) {
            Datum example = domain.encode(molecule);
            for (int trial = 0; trial < 20; trial++) {
                Datum varied = domain.augment(example, random);
                int given = varied.givenCount();
                MolecularGraph graph = Containers.graph(domain.decode(varied));
                assertThat(given).isBetween(1, example.size() - 1);
                assertThat(IntStream.range(0, given)).allMatch(varied::isGiven);
                assertThat(IntStream.range(given, graph.size()))
                        .allMatch(size -> first(graph, size).fragments().size() == 1);
                Datum prompt = domain.prompt(Containers.container(first(graph, given)));
                assertThat(prompt.givenCount()).isEqualTo(given);
                assertThat(prefix(varied, given)).isEqualTo(whole(prompt));
                assertThat(whole(domain.encode(domain.decode(varied)))).isEqualTo(whole(example));
            }
        }
    }

    @Test
    void aRandomOrderRenumbersTheSameMolecule() {
        Domain<IAtomContainer> domain =
                domain("NCC=O", Map.of("molecule.order", "random", "molecule.scaffold-share", "0"));
        Datum example = domain.encode(Molecules.one("NCC=O"));
        SplittableRandom random = new SplittableRandom(4);
        List<Datum> varied = IntStream.range(0, 300)
                .mapToObj(i -> domain.augment(example, random))
                .toList();
        assertThat(varied.stream().map(datum -> whole(datum)).distinct()).hasSize(24);
        assertThat(varied)
                .allMatch(datum -> whole(domain.encode(domain.decode(datum))).equals(whole(example)));
    }

    @Test
    void aboutOneExampleInTenHasAScaffold() {
        Domain<IAtomContainer> domain = domain("CCCO", Map.of());
        Datum example = domain.encode(Molecules.one("CCCO"));
        SplittableRandom random = new SplittableRandom(3);
        assertThat(IntStream.range(0, 2000)
                        .filter(i -> domain.augment(example, random).givenCount() > 0))
                .hasSizeBetween(160, 240);
    }

    @ParameterizedTest
    @CsvSource({"CS,'type S, and the model knows only C O'", "CCCCC,limit is 4", "CO(C)C,valence 3"})
    void aScaffoldThatTheModelCannotHoldIsRefusedWithTheReason(String smiles, String reason) {
        assertThatThrownBy(() -> domain("CCCO", Map.of()).prompt(Molecules.one(smiles)))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aRadicalIsNotTrainedOnAsIfItWereSaturated() {
        assertThatThrownBy(() -> domain("CC", Map.of()).encode(Molecules.one("C[CH2]")))
                .hasMessageContaining("radical");
    }

    @ParameterizedTest
    @CsvSource({"2,0,1,VALID", "2,0,0,FRAGMENTED", "3,0,2,INVALID"})
    void decodingRepairsNothing(int first, int second, int third, Verdict verdict) {
        int[] pairs = {first, second, third};
        IAtomContainer decoded =
                domain("CCC", Map.of()).decode(Datum.of(Array.ofIndices(new int[3], 3), Array.ofIndices(pairs, 3)));
        assertThat(modality.verdict(decoded)).isEqualTo(verdict);
        assertThat(Containers.graph(decoded).orders()).containsExactly(pairs);
    }
}
