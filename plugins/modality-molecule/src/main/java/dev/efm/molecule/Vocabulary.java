package dev.efm.molecule;

import dev.efm.api.UserException;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a model knows of its data.
 *
 * @param types the classes of atoms, the most frequent first
 * @param limit the most heavy atoms in a molecule
 */
record Vocabulary(List<AtomType> types, int limit) {
    private static final String TYPES = "atom-types";
    private static final String LIMIT = "max-atoms";

    /** Learns from the molecules of at most {@code maxAtoms} atoms, or from all of them if that is 0. */
    static Vocabulary learn(Stream<MolecularGraph> molecules, int maxAtoms) {
        Map<AtomType, Integer> counts = new HashMap<>();
        int largest = 0;
        for (Iterator<MolecularGraph> each = molecules.iterator(); each.hasNext(); ) {
            MolecularGraph graph = each.next();
            if (maxAtoms == 0 || graph.size() <= maxAtoms) {
                largest = Math.max(largest, graph.size());
                for (Atom atom : Sanitizer.separateCharges(graph).atoms()) {
                    counts.merge(AtomType.of(atom), 1, Integer::sum);
                }
            }
        }
        if (largest == 0) {
            throw new UserException(
                    maxAtoms == 0
                            ? "the data holds no molecules"
                            : "no molecule has " + maxAtoms + " heavy atoms or fewer; raise molecule.max-atoms");
        }
        List<AtomType> types = counts.keySet().stream()
                .sorted(Comparator.<AtomType>comparingInt(type -> -counts.getOrDefault(type, 0))
                        .thenComparingInt(AtomType::element)
                        .thenComparingInt(AtomType::charge))
                .toList();
        return new Vocabulary(types, Math.max(largest, maxAtoms));
    }

    static Vocabulary parse(Map<String, String> description) {
        String types = description.getOrDefault(TYPES, "");
        String limit = description.getOrDefault(LIMIT, "");
        if (types.isEmpty() || !limit.matches("[1-9]\\d{0,2}")) {
            throw new UserException("the model does not state its " + TYPES + " and " + LIMIT + "; it is damaged");
        }
        return new Vocabulary(
                Arrays.stream(types.split(" ")).map(AtomType::parse).toList(), Integer.parseInt(limit));
    }

    Map<String, String> description() {
        return Map.of(TYPES, spelledTypes(), LIMIT, String.valueOf(limit));
    }

    /** Returns the class of an atom, or throws {@link UserException} if there is none. */
    int classOf(Atom atom) {
        int found = types.indexOf(AtomType.of(atom));
        if (found < 0) {
            throw new UserException(
                    "it has an atom of type " + AtomType.of(atom) + ", and the model knows only " + spelledTypes());
        }
        return found;
    }

    private String spelledTypes() {
        return types.stream().map(AtomType::toString).collect(Collectors.joining(" "));
    }
}
