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

    /** Returns whether the element is a metal, as germanium and antimony are here. */
    public boolean isMetal() {
        return switch (element) {
            case 1, 2, 5, 6, 7, 8, 9, 10, 14, 15, 16, 17, 18, 33, 34, 35, 36, 52, 53, 54, 85, 86 -> false;
            default -> true;
        };
    }

    /** Returns the charge as SMILES spells it: nothing, {@code +}, {@code -}, {@code +2} and so on. */
    public String sign() {
        if (charge == 0) {
            return "";
        }
        return (charge > 0 ? "+" : "-") + (Math.abs(charge) > 1 ? String.valueOf(Math.abs(charge)) : "");
    }
}
