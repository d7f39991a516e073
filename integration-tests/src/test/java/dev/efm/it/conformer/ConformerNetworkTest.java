package dev.efm.it.conformer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.plugin.Domain;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import dev.efm.conformer.structure.Points;
import dev.efm.conformer.structure.Stereo;
import dev.efm.conformer.structure.Topology;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.objective.Term;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.training.Totals;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The symmetries of both conformer networks, with random weights. */
class ConformerNetworkTest {
    private static final String SMALL = " network.layers=2 network.width=16 network.pair-width=8 network.sweeps=1";

    @TempDir
    Path directory;

    private List<Conformer> data;
    private Rig rig;
    private Domain<Conformer> domain;

    private void load(String recipe, String settings) {
        data = Fixtures.read(Fixtures.copy("isomers", directory));
        Map<String, String> description = Fixtures.MODALITY.describe(data, Settings.DEFAULTS);
        rig = Rig.of(recipe, description, settings + SMALL).shaken(0.05);
        domain = Fixtures.MODALITY.domain(description, rig.model().settings());
    }

    private State state(Conformer conformer, float[] xyz) {
        int size = xyz.length / 3;
        return State.clean(
                        rig.model().space(),
                        domain.prompt(conformer),
                        IntStream.range(0, size).toArray(),
                        Collections.nCopies(size, new Clock(0, 1)),
                        0.5)
                .moved(Map.of(Part.ELEMENTS, xyz), 0.5);
    }

    /** Returns where a jump to the end takes each state. They run as one padded batch. */
    private List<float[]> jump(State... states) {
        Feed feed = new Feed(rig.model(), List.of(states)).time(Inputs.TO, i -> 1);
        Graph graph = Graphs.of(rig.model(), true).byName().get(Graphs.TRANSPORT);
        try (Program program = rig.engine("onnx").compile(graph, Weights.prefixed(Weights.OWN, rig.weights()))) {
            Array moved = feed.run(program, Map.of()).get(Graphs.moved(Part.ELEMENTS));
            return IntStream.range(0, states.length)
                    .mapToObj(i -> feed.unpad(moved, Part.ELEMENTS, i))
                    .toList();
        }
    }

    private static float[] each(float[] xyz, UnaryOperator<float[]> map) {
        float[] mapped = new float[xyz.length];
        for (int at = 0; at < xyz.length; at += 3) {
            System.arraycopy(map.apply(Arrays.copyOfRange(xyz, at, at + 3)), 0, mapped, at, 3);
        }
        return mapped;
    }

    private static float[] reversed(float[] xyz) {
        float[] reversed = new float[xyz.length];
        for (int at = 0; at < xyz.length; at += 3) {
            System.arraycopy(xyz, at, reversed, xyz.length - 3 - at, 3);
        }
        return reversed;
    }

    /** The same conformer with its atoms in the opposite order. */
    private static Conformer reversed(Conformer conformer) {
        Molecule old = conformer.molecule();
        int last = old.size() - 1;
        Molecule molecule = new Molecule(
                IntStream.rangeClosed(0, last)
                        .map(atom -> old.element(last - atom))
                        .toArray(),
                new int[old.size()],
                new int[old.size()],
                old.bonds().stream()
                        .flatMapToInt(bond -> IntStream.of(last - bond.first(), last - bond.second(), bond.order()))
                        .toArray());
        float[] xyz = reversed(conformer.positions());
        return new Conformer(conformer.label(), molecule, Stereo.perceive(new Topology(molecule), xyz), xyz);
    }

    private static float[] noisy(Conformer conformer) {
        RandomGenerator random = new SplittableRandom(5);
        return each(conformer.positions(), p -> new float[] {
            p[0] + (float) random.nextGaussian(0, 0.4), p[1] + (float) random.nextGaussian(0, 0.4), p[2] * 0.6f
        });
    }

    @ParameterizedTest
    @CsvSource({"conformer, 2, true", "conformer, 13, false", "paper-geom-qm9, 0, false"})
    void aJumpCommutesWithRotationTranslationAndPermutation(String recipe, int molecule, boolean seesHand) {
        load(recipe, "");
        Conformer conformer = data.get(molecule);
        float[] xyz = noisy(conformer);
        UnaryOperator<float[]> rotate = p -> new float[] {0.6f * p[1] - 0.8f * p[2], 0.8f * p[1] + 0.6f * p[2], p[0]};
        UnaryOperator<float[]> shift = p -> new float[] {p[0] + 3, p[1] - 1, p[2] + 2};
        UnaryOperator<float[]> mirror = p -> new float[] {-p[0], p[1], p[2]};
        List<float[]> moved = jump(
                state(conformer, xyz),
                state(conformer, each(xyz, rotate)),
                state(conformer, each(xyz, shift)),
                state(reversed(conformer), reversed(xyz)),
                state(conformer, each(xyz, mirror)));
        float[] plain = moved.get(0);
        assertThat(gap(plain, xyz)).isGreaterThan(0.02);
        assertThat(gap(moved.get(1), each(plain, rotate))).as("rotation").isLessThan(1e-3);
        assertThat(gap(moved.get(2), each(plain, shift))).as("translation").isLessThan(1e-3);
        assertThat(gap(moved.get(3), reversed(plain))).as("permutation").isLessThan(1e-3);
        assertThat(gap(moved.get(4), each(plain, mirror)) > 1e-2)
                .as("reflection")
                .isEqualTo(seesHand);
        int[] heavy = new Topology(conformer.molecule()).heavy();
        assertThat(Points.centre(plain, heavy)).containsExactly(Points.centre(xyz, heavy), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"conformer", "paper-geom-qm9"})
    void paddingChangesNothing(String recipe) {
        load(recipe, "");
        State small = state(data.get(0), noisy(data.get(0)));
        State large = state(data.get(2), noisy(data.get(2)));
        assertThat(small.size()).isLessThan(large.size());
        assertThat(gap(jump(small, large).get(0), jump(small).get(0))).isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({"conformer, semigroup", "conformer, lagrangian", "paper-geom-qm9, semigroup"})
    void gradientsAreFiniteWhenAllAtomsCoincide(String recipe, String objective) {
        load(recipe, "objective=" + objective + " objective.diagonal-fraction=0");
        List<Row> rows = rig
                .rows(data.subList(0, 4).stream().map(domain::encode).toList())
                .stream()
                .filter(row -> row.term() == Term.CONSISTENCY)
                .map(row -> new Row(
                        row.term(),
                        row.times(),
                        row.state()
                                .moved(
                                        Map.of(
                                                Part.ELEMENTS,
                                                new float[3 * row.state().size()]),
                                        row.state().time()),
                        row.realNoise(),
                        row.clean(),
                        row.missing(),
                        row.arriving()))
                .toList();
        Totals totals = rig.run("onnx", rows, true, 8);
        assertThat(totals.gradient()).hasSameSizeAs(rig.weights());
        totals.gradient()
                .forEach((name, values) -> assertThat(gap(values, new float[values.length]))
                        .as(name)
                        .isFinite());
    }

    /** In a chain the bond vectors of the harmonic prior are independent, so k bonds apart the variance is k σ². */
    @Test
    void theHarmonicPriorIsARandomWalkAlongAChain() {
        load("conformer", "");
        Datum pentane = domain.prompt(Conformer.ofSmiles("C(CC)CC", ""));
        Prior prior = domain.openingPrior(pentane, rig.model().prior(new SplittableRandom(1)));
        double[] squares = new double[2];
        for (int draw = 0; draw < 4000; draw++) {
            float[] xyz = prior.draw(Part.ELEMENTS, 5);
            squares[0] += Math.pow(Points.distance(xyz, 1, 2), 2) / 4000;
            squares[1] += Math.pow(Points.distance(xyz, 2, 4), 2) / 4000 / 4;
            assertThat(Points.centre(xyz, new int[] {0, 1, 2, 3, 4})[0]).isCloseTo(0, within(1e-5));
        }
        double perBond = 3 * Math.pow(rig.model().course().scale(), 2);
        assertThat(squares).containsExactly(new double[] {perBond, perBond}, within(0.05 * perBond));
    }

    /** NaN if either holds one. */
    private static double gap(float[] a, float[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> Math.abs(a[i] - b[i]))
                .max()
                .orElseThrow();
    }
}
