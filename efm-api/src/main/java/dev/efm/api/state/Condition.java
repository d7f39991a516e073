package dev.efm.api.state;

import dev.efm.api.tensor.Array;

/**
 * Known features that a network reads and that are never denoised, such as the atom types of a conformer.
 *
 * @param part whether there is a row for each element or for each pair
 * @param rows indices [rows] or floats [rows, width]
 */
public record Condition(Part part, Array rows) {
    /** The name of the indices that give each element's parent, counted from 1; an element with 0 has none. */
    public static final String PARENT = "parent";
}
