package dev.efm.conformer.structure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.config.Elements;

/** Internal: all the atoms of a molecule, hydrogens included, and their Kekulé bonds. It is immutable. */
public final class Molecule implements Serializable {
    private static final long serialVersionUID = 1;

    private final int[] elements;
    private final int[] charges;
    private final int[] isotopes;
    private final int[] bonds;

    /**
     * Takes over the arrays.
     *
     * @param isotopes mass numbers, with 0 for none
     * @param bonds two atoms and an order for each bond
     */
    public Molecule(int[] elements, int[] charges, int[] isotopes, int[] bonds) {
        this.elements = elements;
        this.charges = charges;
        this.isotopes = isotopes;
        this.bonds = bonds;
    }

    /** A bond of order 1 to 3. */
    public record Bond(int first, int second, int order) {}

    public int size() {
        return elements.length;
    }

    public int element(int atom) {
        return elements[atom];
    }

    public String symbol(int atom) {
        return Elements.ofNumber(elements[atom]).symbol();
    }

    public int charge(int atom) {
        return charges[atom];
    }

    /** Returns an atom's mass number, or 0 if none is stated. */
    public int isotope(int atom) {
        return isotopes[atom];
    }

    public List<Bond> bonds() {
        List<Bond> list = new ArrayList<>();
        for (int at = 0; at < bonds.length; at += 3) {
            list.add(new Bond(bonds[at], bonds[at + 1], bonds[at + 2]));
        }
        return list;
    }

    /** Returns the atoms bonded to each, in rising order. */
    public int[][] neighbours() {
        int[][] neighbours = new int[size()][0];
        for (int at = 0; at < bonds.length; at += 3) {
            for (int end = 0; end < 2; end++) {
                int[] known = neighbours[bonds[at + end]];
                int[] more = Arrays.copyOf(known, known.length + 1);
                more[known.length] = bonds[at + 1 - end];
                Arrays.sort(more);
                neighbours[bonds[at + end]] = more;
            }
        }
        return neighbours;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Molecule that
                && Arrays.equals(elements, that.elements)
                && Arrays.equals(charges, that.charges)
                && Arrays.equals(isotopes, that.isotopes)
                && Arrays.equals(bonds, that.bonds);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(elements) + Arrays.hashCode(bonds);
    }
}
