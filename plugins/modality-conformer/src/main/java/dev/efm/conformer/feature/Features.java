package dev.efm.conformer.feature;

import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.conformer.structure.Molecule;
import dev.efm.conformer.structure.Stereo;
import dev.efm.conformer.structure.Topology;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Internal: the conditions of a conformer's datum. None but the stereochemistry changes in a mirror. */
public final class Features {
    /** For each atom, its atomic number. */
    public static final Trait ELEMENT = new Trait("element", 119);

    /** For each atom, its charge plus 3. */
    public static final Trait CHARGE = new Trait("charge", 7);

    /** For each atom, its number of neighbours and its unsaturation. */
    public static final Trait SHAPE = new Trait("shape", 28);

    /** For each atom, its number of hydrogens. */
    public static final Trait HYDROGENS = new Trait("hydrogens", 5);

    /** For each atom, its smallest ring and how many of its bonds are in rings. */
    public static final Trait RING = new Trait("ring", 24);

    /** For each atom, the number of its fragment. */
    public static final String FRAGMENT = "fragment";

    /** For each atom, {@link Stereo.Centre#sign} or 0, as one float. */
    public static final String HAND = "hand";

    /** For each pair, one of {@link Kinds}. */
    public static final String KIND = "kind";

    /**
     * For each bonded pair, three digits in base {@link #CORNERS}: its Kekulé order, which corner of the earlier atom
     * the later is, and the reverse. The neighbours of an atom that has three or four are its corners, from 1.
     */
    public static final String LINK = "link";

    /** The base of {@link #LINK}. */
    public static final int CORNERS = 5;

    /** For each pair, three floats: the least and the greatest distance to expect, and the resistance. */
    public static final String MEASURES = "measures";

    public static final int MEASURE_COUNT = 3;
    public static final int RESISTANCE = 2;

    private static final int NEUTRAL = 3;

    /** A condition that holds one of so many classes for each atom. */
    public record Trait(String name, int classes) {}

    private Features() {}

    /** Returns the conditions of a molecule, by name. */
    public static Map<String, Condition> of(Topology topology, Stereo stereo, Ideals ideals) {
        Molecule molecule = topology.molecule();
        int size = topology.size();
        Map<String, IntUnaryOperator> perAtom = Map.of(
                ELEMENT.name(), molecule::element,
                CHARGE.name(), atom -> Math.max(0, Math.min(2 * NEUTRAL, molecule.charge(atom) + NEUTRAL)),
                SHAPE.name(), atom -> 4 * Math.min(6, topology.degree(atom)) + topology.unsaturation(atom),
                HYDROGENS.name(), atom -> Math.min(4, topology.hydrogens(atom)),
                RING.name(), atom -> ring(topology, atom));
        Map<String, Condition> conditions = new HashMap<>();
        perAtom.forEach((name, value) -> conditions.put(
                name, indices(Part.ELEMENTS, IntStream.range(0, size).map(value).toArray())));
        conditions.put(FRAGMENT, indices(Part.ELEMENTS, topology.fragments()));
        conditions.put(
                Condition.PARENT,
                indices(
                        Part.ELEMENTS,
                        IntStream.range(0, size)
                                .map(atom -> topology.parent(atom) + 1)
                                .toArray()));
        float[] hands = new float[size];
        stereo.centres().forEach(centre -> hands[centre.atom()] = centre.sign());
        conditions.put(HAND, new Condition(Part.ELEMENTS, Array.of(hands, size, 1)));

        PairTable table = new PairTable(topology, stereo, ideals);
        float[] resistances = Harmonic.resistances(topology);
        float[] measures = new float[MEASURE_COUNT * resistances.length];
        for (int pair = 0; pair < resistances.length; pair++) {
            measures[MEASURE_COUNT * pair] = table.low(pair);
            measures[MEASURE_COUNT * pair + 1] = table.high(pair);
            measures[MEASURE_COUNT * pair + RESISTANCE] = resistances[pair];
        }
        conditions.put(KIND, indices(Part.PAIRS, table.kinds()));
        conditions.put(LINK, indices(Part.PAIRS, links(topology)));
        conditions.put(MEASURES, new Condition(Part.PAIRS, Array.of(measures, resistances.length, MEASURE_COUNT)));
        return conditions;
    }

    private static int ring(Topology topology, int atom) {
        int ringBonds = 0;
        for (int other : topology.neighbours(atom)) {
            ringBonds += topology.ring(atom, other) > 0 ? 1 : 0;
        }
        return 4 * Kinds.ringClass(topology.ring(atom)) + Math.min(3, Math.max(0, ringBonds - 1));
    }

    private static int[] links(Topology topology) {
        int[] links = new int[Pairs.count(topology.size())];
        for (Molecule.Bond bond : topology.molecule().bonds()) {
            int earlier = Math.min(bond.first(), bond.second());
            int later = Math.max(bond.first(), bond.second());
            links[Pairs.index(earlier, later)] = (bond.order() * CORNERS + corner(topology, earlier, later)) * CORNERS
                    + corner(topology, later, earlier);
        }
        return links;
    }

    private static int corner(Topology topology, int centre, int neighbour) {
        int degree = topology.degree(centre);
        return degree == 3 || degree == 4 ? 1 + Arrays.binarySearch(topology.neighbours(centre), neighbour) : 0;
    }

    private static Condition indices(Part part, int[] values) {
        return new Condition(part, Array.ofIndices(values, values.length));
    }

    /** Returns the molecule that a datum's conditions describe, without its isotopes. */
    public static Molecule molecule(Datum datum) {
        int[] links = rows(datum, LINK).indices();
        IntStream.Builder bonds = IntStream.builder();
        for (int j = 1; j < datum.size(); j++) {
            for (int i = 0; i < j; i++) {
                if (links[Pairs.index(i, j)] > 0) {
                    bonds.add(i).add(j).add(links[Pairs.index(i, j)] / (CORNERS * CORNERS));
                }
            }
        }
        return new Molecule(
                rows(datum, ELEMENT.name()).indices().clone(),
                Arrays.stream(rows(datum, CHARGE.name()).indices())
                        .map(index -> index - NEUTRAL)
                        .toArray(),
                new int[datum.size()],
                bonds.build().toArray());
    }

    /** Returns whether any double bond is asked to be cis or trans. */
    public static boolean hasDoubleBondStereo(Datum datum) {
        return Arrays.stream(rows(datum, KIND).indices()).anyMatch(kind -> kind >= Kinds.CIS && Kinds.isPlanar(kind));
    }

    /** Returns a condition of a datum. */
    public static Array rows(Datum datum, String name) {
        return Objects.requireNonNull(datum.conditions().get(name), name).rows();
    }
}
