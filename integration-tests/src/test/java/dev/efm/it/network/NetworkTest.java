package dev.efm.it.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.Notices;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Placement;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Program;
import dev.efm.it.rig.Rig;
import dev.efm.molecule.MoleculeModality;
import dev.efm.points.PointsModality;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.training.Totals;
import dev.efm.sdk.random.Permutations;
import dev.efm.text.TextModality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Properties of the shipped networks, with random weights. */
class NetworkTest {
    private static final String SMALL = " network.layers=2 network.width=16 network.heads=2";
    private static final List<String> SMILES =
            List.of("CC(=O)Nc1ccco1", "C#N", "OC1CC1F", "C", "[NH3+]CC([O-])=O", "CCOCC");

    @TempDir
    Path directory;

    private record Case(Rig rig, List<Datum> examples) {}

    private <T> Case load(String recipe, String settings, Modality<T> modality, List<T> data) {
        Map<String, String> description = modality.describe(data, Settings.DEFAULTS);
        Rig rig = Rig.of(recipe, description, settings + SMALL).shaken(0.05);
        return new Case(
                rig,
                data.stream()
                        .map(modality.domain(description, rig.model().settings())::encode)
                        .toList());
    }

    private Case molecules(String recipe, String settings, List<String> smiles) throws IOException {
        List<IAtomContainer> data = new ArrayList<>();
        new MoleculeModality()
                .read(Files.write(directory.resolve("data.smi"), smiles), Settings.DEFAULTS, Notices.IGNORE, data::add);
        return load(recipe, settings, new MoleculeModality(), data);
    }

    private Case of(String recipe, String settings) throws IOException {
        if (recipe.equals("text") || recipe.equals("paper-lm1b")) {
            return load(recipe, settings + " text.pack=false", new TextModality(), SMILES);
        }
        return recipe.equals("points")
                ? load(
                        recipe,
                        settings,
                        new PointsModality(),
                        new PointsModality().builtInData().subList(0, 6))
                : molecules(recipe, settings, SMILES);
    }

    private static State noisy(Case data, Datum example) {
        int[] all = IntStream.range(0, example.size()).toArray();
        List<Clock> clocks =
                Arrays.stream(all).mapToObj(i -> new Clock(0.04 * i, 1)).toList();
        State clean = State.clean(data.rig().model().space(), example, all, clocks, 0.5);
        Prior prior = data.rig().model().prior(new SplittableRandom(example.size()));
        Map<Part, float[]> values = new EnumMap<>(Part.class);
        clean.space().parts().forEach(part -> values.put(part, prior.draw(part, part.rows(all.length))));
        return clean.moved(values, 0.5);
    }

    /** Returns the first state's moved values, and its insertion head's prediction for slot 0. */
    private static Map<String, float[]> outputs(Rig rig, List<State> states) {
        Feed feed = new Feed(rig.model(), states)
                .time(Inputs.TO, i -> 0.8)
                .perState(Inputs.GROWN, i -> 0.7)
                .insertion(i -> 0.8);
        Map<String, float[]> results = new TreeMap<>();
        Graphs.of(rig.model(), true).byName().values().forEach(graph -> {
            try (Program program = rig.engine("onnx").compile(graph, Weights.prefixed(Weights.OWN, rig.weights()))) {
                feed.run(program, Map.of()).forEach((name, output) -> {
                    if (name.endsWith("/moved")) {
                        Part part = name.startsWith("pairs") ? Part.PAIRS : Part.ELEMENTS;
                        results.put(part.key(), feed.unpad(output, part, 0));
                    } else {
                        results.put(name, Arrays.copyOf(output.floats(), name.equals("total") ? output.extent(1) : 1));
                    }
                });
            }
        });
        return results;
    }

    @ParameterizedTest
    @ValueSource(strings = {"molecule", "paper-qm9", "points", "text", "paper-lm1b"})
    void anOutputDependsNeitherOnPaddingNorOnTheBatch(String recipe) throws IOException {
        Case data = of(recipe, "");
        List<State> states = new ArrayList<>(
                data.examples().stream().map(example -> noisy(data, example)).toList());
        states.sort(Comparator.comparingInt(State::size));
        Collections.swap(states, 0, recipe.equals("points") ? 0 : 2);
        states.add(State.start(
                data.rig().model().space(), Datum.empty(data.rig().model().space())));
        assertThat(states.get(0).size())
                .isLessThan(states.stream().mapToInt(State::size).max().orElseThrow());

        Map<String, float[]> alone = outputs(data.rig(), states.subList(0, 1));
        outputs(data.rig(), states)
                .forEach((name, values) -> assertThat(values).as(name).containsExactly(alone.get(name), within(1e-4f)));
    }

    @ParameterizedTest
    @CsvSource({
        "paper-qm9, graph.order=random, true",
        "points, points.order=set, true",
        "molecule, graph.order=prefix, false"
    })
    void onlyTheUnorderedNetworksArePermutationEquivariant(String recipe, String settings, boolean equivariant)
            throws IOException {
        Case data = of(recipe, settings);
        State state = noisy(data, data.examples().get(0));
        Placement shuffle = Placement.of(Permutations.random(state.size(), new SplittableRandom(3)));
        Prior none = (part, rows) -> new float[0];

        Map<String, float[]> before = outputs(data.rig(), List.of(state));
        Map<Part, float[]> moved = new EnumMap<>(Part.class);
        state.space().parts().forEach(part -> moved.put(part, before.get(part.key())));
        State expected = state.moved(moved, 0.8).insert(shuffle, none);
        Map<String, float[]> after = outputs(data.rig(), List.of(state.insert(shuffle, none)));

        double gap = 0;
        for (Part part : state.space().parts()) {
            gap = Math.max(gap, largestGap(expected.values(part), after.get(part.key())));
        }
        assertThat(gap < 1e-4).as("the largest difference is %s", gap).isEqualTo(equivariant);
    }

    private static double largestGap(float[] a, float[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElse(0);
    }

    @Test
    void twoSpellingsOfTheSameMoleculesTrainAlike() throws IOException {
        Case first = molecules("molecule", "", List.of("CC(=O)Nc1ccco1", "Oc1ccccc1C", "N#CC1CC1"));
        Case second = molecules("molecule", "", List.of("O1C=CC=C1NC(C)=O", "CC1=C(O[H])C=CC=C1", "C1CC1C#N"));
        Totals one = first.rig().run("onnx", first.rig().rows(first.examples()), true, 8);
        Totals other = second.rig().run("onnx", second.rig().rows(second.examples()), true, 8);
        assertThat(other.losses()).isEqualTo(one.losses());
        one.gradient()
                .forEach((name, values) ->
                        assertThat(other.gradient().get(name)).as(name).isEqualTo(values));
    }

    @ParameterizedTest
    @CsvSource({
        "molecule, objective=semigroup",
        "paper-qm9, objective=diagonal",
        "text, objective=semigroup",
        "points, objective=lagrangian",
        "points, objective=eulerian insertion=binomial insertion.two-time=true",
    })
    void bothEnginesGiveTheSameLossesAndGradients(String recipe, String settings) throws IOException {
        Case data = of(recipe, settings + " objective.diagonal-fraction=0.5 objective.start-fraction=0.5");
        List<Row> rows = data.rig().rows(data.examples());
        Totals onnx = data.rig().run("onnx", rows, true, 16);
        Totals dl4j = data.rig().run("dl4j", rows, true, 16);

        assertThat(onnx.losses()).containsKeys("diagonal", "insertion");
        onnx.losses()
                .forEach((name, loss) -> assertThat(dl4j.losses().get(name))
                        .as(name)
                        .isCloseTo(loss, within(1e-3 * (1 + Math.abs(loss)))));
        assertThat(onnx.gradient().size()).isGreaterThan(data.rig().weights().size() / 2);
        onnx.gradient().forEach((name, values) -> {
            float[] zeros = new float[values.length];
            assertThat(largestGap(values, dl4j.gradient().getOrDefault(name, zeros)))
                    .as(name)
                    .isLessThan(1e-4 + 2e-3 * largestGap(values, zeros));
        });
    }
}
