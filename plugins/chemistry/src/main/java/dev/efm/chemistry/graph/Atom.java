package dev.efm.chemistry.graph;

import org.openscience.cdk.config.Elements;

/**
 * An atom of a {@link MolecularGraph}.
 *
 * @param element its atomic number
 * @param charge its formal charge
 * @param hydrogens how many hydrogens it carries
 */
public record Atom(int element, int charge, int hydrogens) {
    /** Returns the symbol of the element. */
    public String symbol() {
        return Elements.ofNumber(element).symbol();
    }

    /** Returns the charge as SMILES spells it: nothing, {@code +}, {@code -}, {@code +2} and so on. */
    public String sign() {
        if (charge == 0) {
            return "";
        }
        return (charge > 0 ? "+" : "-") + (Math.abs(charge) > 1 ? String.valueOf(Math.abs(charge)) : "");
    }
}
