package dev.efm.api.state;

import dev.efm.api.tensor.Array;

/**
 * Known features that a network reads and that are never denoised, such as the atom types of a conformer.
 *
 * @param part whether there is a row for each element or for each pair
 * @param rows indices [rows] or floats [rows, width]
 */
public record Condition(Part part, Array rows) {}
