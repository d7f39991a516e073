package dev.efm.conformer;

import dev.efm.api.UserException;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.conformer.feature.Features;
import dev.efm.conformer.feature.Harmonic;
import dev.efm.conformer.network.Networks;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import dev.efm.conformer.structure.Points;
import dev.efm.conformer.structure.Stereo;
import dev.efm.conformer.structure.Superposition;
import dev.efm.conformer.structure.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Conformers as a model's data: a position for each atom, with the molecule as conditions. */
final class ConformerDomain implements Domain<Conformer> {
    private static final Setting<Integer> MAX_ATOMS = Setting.integer(
            "conformer.max-atoms",
            400,
            2,
            999,
            "The most atoms in a molecule, hydrogens included. Memory grows with the cube of its size.");
    private static final Setting<String> PRIOR = Setting.choice(
            "conformer.prior",
            List.of("harmonic", "independent"),
            "Whether bonded heavy atoms start near each other, or each at its own noise as in the paper.");
    private static final Setting<Boolean> ALIGN =
            Setting.flag("conformer.align", true, "Rotate the noise onto each training example.");
    private static final Setting<Double> OPEN_SHARE = Setting.number(
            "conformer.open-share",
            0.15,
            0,
            1,
            "The share of training examples in which some stereochemistry is left unspecified.");
    private static final Setting<Double> TEMPERATURE = Setting.number(
            "sample.temperature",
            1,
            0.01,
            4,
            "Scales the noise that heavy atoms start from. Below 1, samples are likelier and less varied.");
    static final List<Setting<?>> SETTINGS = List.of(MAX_ATOMS, PRIOR, ALIGN, OPEN_SHARE, TEMPERATURE);

    /** How many times the largest molecule of the data a prompt may be without a warning. */
    private static final double FAR_LARGER = 1.5;

    private static final int REMEMBERED = 64;

    private final Repertoire repertoire;
    private final Settings settings;
    private final Space space;
    private final boolean harmonic;
    private final boolean aligns;
    private final double openShare;

    /** The conformers of an ensemble come one after another, and share their conditions through this. */
    private final Map<Isomer, Map<String, Condition>> recent = new ConcurrentHashMap<>();

    private record Isomer(Molecule molecule, Stereo stereo) {}

    ConformerDomain(Repertoire repertoire, Settings settings) {
        this.repertoire = repertoire;
        this.settings = settings;
        this.space = Space.of(Channel.real(3), settings.get(MAX_ATOMS));
        this.harmonic = settings.get(PRIOR).equals("harmonic");
        this.aligns = settings.get(ALIGN);
        this.openShare = settings.get(OPEN_SHARE);
    }

    @Override
    public Space space() {
        return space;
    }

    @Override
    public Network network(Interpolant.Course course) {
        return Networks.create(settings);
    }

    @Override
    public Datum encode(Conformer sample) {
        float[] xyz = sample.requirePositions();
        if (!Repertoire.isWhole(sample)) {
            throw new UserException(sample + " lacks the positions of its hydrogens; add them, as obabel -h does");
        }
        Datum datum = datum(sample, xyz);
        new Fragments(datum).centre(xyz);
        return datum;
    }

    @Override
    public Datum prompt(Conformer sample) {
        return datum(sample, new float[3 * sample.molecule().size()]);
    }

    private Datum datum(Conformer sample, float[] xyz) {
        Molecule molecule = sample.molecule();
        if (molecule.size() == 0 || molecule.size() > space.limit()) {
            throw new UserException("it has " + molecule.size() + " atoms with its hydrogens, and " + MAX_ATOMS.key()
                    + " allows 1 to " + space.limit());
        }
        Set<String> unseen = Repertoire.bondedElements(molecule);
        unseen.removeAll(repertoire.elements());
        if (!unseen.isEmpty()) {
            throw new UserException("it has " + String.join(" and ", unseen)
                    + ", which the model was not trained on; it knows " + String.join(", ", repertoire.elements()));
        }
        if (recent.size() > REMEMBERED) {
            recent.clear();
        }
        return withConditions(
                Datum.of(Array.of(xyz, molecule.size(), 3)),
                recent.computeIfAbsent(
                        new Isomer(molecule, sample.stereo()),
                        isomer -> Features.of(new Topology(molecule), isomer.stereo(), repertoire.ideals())));
    }

    private static Datum withConditions(Datum plain, Map<String, Condition> conditions) {
        Datum datum = plain;
        for (Map.Entry<String, Condition> entry : conditions.entrySet()) {
            datum = datum.withCondition(entry.getKey(), entry.getValue());
        }
        return datum;
    }

    @Override
    public Datum blank() {
        throw new UserException("a conformer model needs molecules: name a SMILES, CSV or SDF file with --given");
    }

    @Override
    public List<String> cautions(Conformer given) {
        List<String> cautions = new ArrayList<>();
        int size = given.molecule().size();
        if (size > FAR_LARGER * repertoire.largest()) {
            cautions.add(given + " has " + size + " atoms, far more than the " + repertoire.largest()
                    + " of the largest molecule that the model was trained on; its conformers may be poor");
        }
        if (given.label().hasOtherStereo()) {
            cautions.add(given
                    + " has stereochemistry other than tetrahedral centres and double bonds, which is left to chance");
        }
        if (!Networks.seesStereo(settings) && !given.stereo().isEmpty()) {
            cautions.add(given + " has stereochemistry, which this model's network cannot see");
        }
        return cautions;
    }

    @Override
    public Conformer decode(Datum datum) {
        Molecule molecule = Features.molecule(datum);
        float[] xyz = positions(datum);
        return new Conformer(Conformer.Label.NONE, molecule, Stereo.perceive(new Topology(molecule), xyz), xyz);
    }

    @Override
    public Conformer decode(Datum datum, Conformer given) {
        return datum.size() == given.molecule().size() ? given.at(positions(datum)) : decode(datum);
    }

    private static float[] positions(Datum datum) {
        float[] xyz = datum.values(Part.ELEMENTS).floats().clone();
        new Fragments(datum).layOut(xyz);
        return xyz;
    }

    /** Forgets some of an example's stereochemistry, so that the model learns to choose what it is not told. */
    @Override
    public Datum augment(Datum example, RandomGenerator random) {
        if (random.nextDouble() >= openShare) {
            return example;
        }
        Datum datum = example;
        if (Features.hasDoubleBondStereo(example) && random.nextBoolean()) {
            Topology topology = new Topology(Features.molecule(example));
            datum = withConditions(
                    example, Features.of(topology, new Stereo(List.of(), List.of()), repertoire.ideals()));
        }
        float[] hands = Features.rows(example, Features.HAND).floats().clone();
        double kept = random.nextBoolean() ? 0 : 0.5;
        for (int atom = 0; atom < hands.length; atom++) {
            hands[atom] = random.nextDouble() < kept ? hands[atom] : 0;
        }
        return datum.withCondition(Features.HAND, new Condition(Part.ELEMENTS, Array.of(hands, hands.length, 1)));
    }

    @Override
    public Prior openingPrior(Datum prompt, Prior independent) {
        return (part, count) -> {
            float[] noise = independent.draw(part, count);
            float temperature = settings.get(TEMPERATURE).floatValue();
            for (int k = 0; k < noise.length; k++) {
                noise[k] *= temperature;
            }
            List<int[]> fragments = new Fragments(prompt).heavy();
            int[] present =
                    fragments.stream().flatMapToInt(Arrays::stream).sorted().toArray();
            fragments.forEach(atoms -> shape(prompt, atoms, rows(atoms, present), noise));
            return noise;
        };
    }

    @Override
    public Map<Part, float[]> couple(State clean, Map<Part, float[]> noise) {
        float[] start = Objects.requireNonNull(noise.get(Part.ELEMENTS));
        int[] present = IntStream.range(0, clean.size()).map(clean::origin).toArray();
        for (int[] atoms : new Fragments(clean.source()).heavy()) {
            int[] rows = rows(atoms, present);
            shape(clean.source(), atoms, rows, start);
            if (aligns) {
                new Superposition(start, rows, clean.values(Part.ELEMENTS), rows).rotate(start, rows);
            }
        }
        return noise;
    }

    /** Gives the noise of one fragment's heavy atoms the prior's law, with its mean at the origin. */
    private void shape(Datum datum, int[] atoms, int[] rows, float[] noise) {
        if (harmonic) {
            Harmonic.correlate(datum, atoms, rows, noise);
        }
        Points.shift(noise, rows, Points.centre(noise, rows), -1);
    }

    private static int[] rows(int[] atoms, int[] present) {
        int[] rows = Arrays.stream(atoms)
                .map(atom -> Arrays.binarySearch(present, atom))
                .toArray();
        if (Arrays.stream(rows).anyMatch(row -> row < 0)) {
            throw new UserException("a conformer's heavy atoms must all be there from the start; set expand=child");
        }
        return rows;
    }
}
