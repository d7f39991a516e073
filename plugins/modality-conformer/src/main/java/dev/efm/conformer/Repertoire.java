package dev.efm.conformer;

import dev.efm.api.UserException;
import dev.efm.conformer.feature.Ideals;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * What a model knows of its data.
 *
 * @param elements the symbols of the elements that it has seen with a bond
 * @param largest the number of atoms of its largest molecule
 */
record Repertoire(Set<String> elements, int largest, Ideals ideals) {
    private static final String ELEMENTS = "elements";
    private static final String LARGEST = "largest";
    private static final String GEOMETRY = "geometry";

    /** Records that are not whole conformers are passed over here, and reported when they are encoded. */
    static Repertoire learn(List<Conformer> data) {
        List<Conformer> whole = data.stream().filter(Repertoire::isWhole).toList();
        Set<String> elements = new TreeSet<>();
        int largest = 0;
        for (Conformer conformer : whole) {
            elements.addAll(bondedElements(conformer.molecule()));
            largest = Math.max(largest, conformer.molecule().size());
        }
        return new Repertoire(elements, largest, Ideals.learn(whole));
    }

    /** Returns whether every atom has a position. */
    static boolean isWhole(Conformer conformer) {
        float[] xyz = conformer.positions();
        return xyz.length > 0 && IntStream.range(0, xyz.length).allMatch(k -> Float.isFinite(xyz[k]));
    }

    /** A lone ion has no shape to learn, so it may be of any element. */
    static Set<String> bondedElements(Molecule molecule) {
        Set<String> symbols = new TreeSet<>();
        for (Molecule.Bond bond : molecule.bonds()) {
            symbols.add(molecule.symbol(bond.first()));
            symbols.add(molecule.symbol(bond.second()));
        }
        return symbols;
    }

    static Repertoire parse(Map<String, String> description) {
        String largest = description.getOrDefault(LARGEST, "");
        if (!largest.matches("\\d{1,6}")) {
            throw new UserException("the model's description of its molecules is damaged");
        }
        return new Repertoire(
                new TreeSet<>(List.of(description.getOrDefault(ELEMENTS, "").split(" ", -1))),
                Integer.parseInt(largest),
                Ideals.parse(description.getOrDefault(GEOMETRY, "")));
    }

    Map<String, String> description() {
        return Map.of(
                ELEMENTS, String.join(" ", elements), LARGEST, String.valueOf(largest), GEOMETRY, ideals.toString());
    }
}
