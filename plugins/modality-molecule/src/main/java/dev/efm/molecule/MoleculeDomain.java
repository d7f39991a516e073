package dev.efm.molecule;

import dev.efm.api.UserException;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.graph.Valences;
import dev.efm.chemistry.smiles.Aromaticity;
import dev.efm.molecule.network.Networks;
import dev.efm.sdk.random.Permutations;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Molecules as classes of heavy atoms in their {@link GrowthOrder}, and pairs whose class is the bond order. */
final class MoleculeDomain implements Domain<IAtomContainer> {
    static final Setting<Double> SCAFFOLD_SHARE = Setting.number(
            "molecule.scaffold-share", 0.1, 0, 1, "The share of training examples that grow from a given part.");
    static final Setting<String> ORDER = Setting.choice(
            "molecule.order", List.of("canonical", "random"), "How the atoms of a training example are numbered.");

    static final Setting<String> FRAGMENTS = Setting.choice(
            "molecule.fragments",
            List.of("all", "largest"),
            "What is learned of a salt or a mixture: all of it, or its largest piece, with that piece's charges.");

    static final Setting<Integer> AROMATIC_COPIES = Setting.integer(
            "molecule.aromatic-copies",
            1,
            1,
            10,
            "How many times training counts an aromatic molecule. A small model draws too few where they are a minority.");

    private static final int BOND_CLASSES = 4;

    private final Vocabulary vocabulary;
    private final Settings settings;
    private final Space space;
    private final double scaffoldShare;
    private final boolean shuffles;

    MoleculeDomain(Vocabulary vocabulary, Settings settings) {
        this.vocabulary = vocabulary;
        this.settings = settings;
        this.space =
                Space.of(Channel.classes(vocabulary.types().size()), Channel.classes(BOND_CLASSES), vocabulary.limit());
        this.scaffoldShare = settings.get(SCAFFOLD_SHARE);
        this.shuffles = settings.get(ORDER).equals("random");
    }

    @Override
    public Space space() {
        return space;
    }

    @Override
    public Network network(Interpolant.Course course) {
        float[] valences = new float[vocabulary.types().size()];
        float[] capacities = new float[valences.length];
        for (int i = 0; i < valences.length; i++) {
            AtomType type = vocabulary.types().get(i);
            valences[i] = type.atom(0).hydrogens();
            capacities[i] = Math.min(Valences.limit(type.element(), type.charge()), (BOND_CLASSES - 1) * space.limit());
        }
        return Networks.create(space, valences, capacities, settings, course);
    }

    @Override
    public Datum encode(IAtomContainer sample) {
        MolecularGraph graph = checked(learned(sample, settings));
        for (int i = 0; i < graph.size(); i++) {
            Atom atom = graph.atom(i);
            int implied = AtomType.of(atom).atom(graph.bondSum(i)).hydrogens();
            if (atom.hydrogens() != implied) {
                throw new UserException("heavy atom " + (i + 1) + " (" + AtomType.of(atom) + ") has " + atom.hydrogens()
                        + " hydrogens where its bonds imply " + implied + "; a model cannot express radicals");
            }
        }
        return datum(GrowthOrder.canonical(graph));
    }

    @Override
    public Datum prompt(IAtomContainer sample) {
        return datum(GrowthOrder.canonical(checked(Containers.graph(sample)))).withGiven(atom -> true);
    }

    @Override
    public IAtomContainer decode(Datum datum) {
        return Containers.container(graph(datum));
    }

    @Override
    public Consumer<Datum> regroup(Consumer<Datum> examples) {
        int copies = settings.get(AROMATIC_COPIES);
        return example -> {
            boolean repeats = copies > 1 && new Aromaticity(graph(example), true).isPresent();
            Collections.nCopies(repeats ? copies : 1, example).forEach(examples);
        };
    }

    @Override
    public Datum augment(Datum example, RandomGenerator random) {
        Datum ordered = withScaffold(example, random);
        if (!shuffles) {
            return ordered;
        }
        int given = ordered.givenCount();
        IntStream rest = Arrays.stream(Permutations.random(ordered.size() - given, random))
                .map(atom -> given + atom);
        return datum(graph(ordered)
                        .select(IntStream.concat(IntStream.range(0, given), rest)
                                .toArray()))
                .withGiven(atom -> atom < given);
    }

    private Datum withScaffold(Datum example, RandomGenerator random) {
        if (example.size() < 2 || random.nextDouble() >= scaffoldShare) {
            return example;
        }
        MolecularGraph graph = graph(example);
        int[] part = Scaffolds.draw(graph, random);
        return datum(GrowthOrder.around(graph, part)).withGiven(atom -> atom < part.length);
    }

    /** Returns the part of a training molecule that {@link #FRAGMENTS} keeps. */
    static MolecularGraph learned(IAtomContainer sample, Settings settings) {
        MolecularGraph graph = Containers.graph(sample);
        return settings.get(FRAGMENTS).equals("all")
                ? graph
                : graph.fragments().stream()
                        .max(Comparator.comparingInt(piece -> piece.length))
                        .map(graph::select)
                        .orElse(graph);
    }

    private MolecularGraph checked(MolecularGraph graph) {
        if (graph.size() > vocabulary.limit()) {
            throw new UserException("it has " + graph.size() + " heavy atoms, and the model's limit is "
                    + vocabulary.limit() + " (molecule.max-atoms, set in training)");
        }
        Sanitizer.require(graph);
        return Sanitizer.separateCharges(graph);
    }

    private Datum datum(MolecularGraph graph) {
        int[] atoms = new int[graph.size()];
        Arrays.setAll(atoms, i -> vocabulary.classOf(graph.atom(i)));
        byte[] orders = graph.orders();
        int[] pairs = new int[orders.length];
        Arrays.setAll(pairs, pair -> orders[pair]);
        return Datum.of(Array.ofIndices(atoms, atoms.length), Array.ofIndices(pairs, pairs.length));
    }

    private MolecularGraph graph(Datum datum) {
        int[] classes = datum.values(Part.ELEMENTS).indices();
        int[] pairs = datum.values(Part.PAIRS).indices();
        byte[] orders = new byte[pairs.length];
        int[] bondSums = new int[classes.length];
        for (int i = 1; i < classes.length; i++) {
            for (int j = 0; j < i; j++) {
                int order = pairs[Pairs.index(i, j)];
                orders[Pairs.index(i, j)] = (byte) order;
                bondSums[i] += order;
                bondSums[j] += order;
            }
        }
        Atom[] atoms = new Atom[classes.length];
        Arrays.setAll(atoms, i -> vocabulary.types().get(classes[i]).atom(bondSums[i]));
        return new MolecularGraph(atoms, orders);
    }
}
