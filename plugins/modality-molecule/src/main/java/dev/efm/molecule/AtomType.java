package dev.efm.molecule;

import dev.efm.api.UserException;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.Valences;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openscience.cdk.config.Elements;

/**
 * A class of atoms, written as {@code C}, {@code N+} or {@code Fe+2}.
 *
 * @param element the atomic number
 * @param charge the formal charge
 */
record AtomType(int element, int charge) {
    private static final Pattern SPELLING = Pattern.compile("([A-Z][a-z]?)(?:([+-])(\\d{1,2})?)?");

    static AtomType of(Atom atom) {
        return new AtomType(atom.element(), atom.charge());
    }

    static AtomType parse(String text) {
        Matcher match = SPELLING.matcher(text);
        int element = match.matches() ? Elements.ofString(match.group(1)).number() : 0;
        if (element == 0) {
            throw new UserException("the model lists '" + text + "' as an atom type, which is not one");
        }
        String sign = match.group(2);
        return new AtomType(
                element, sign == null ? 0 : Integer.parseInt(sign + Objects.requireNonNullElse(match.group(3), "1")));
    }

    /** Returns an atom of this type, with the hydrogens that its bonds leave room for. */
    Atom atom(int bondSum) {
        return new Atom(element, charge, Valences.hydrogens(element, charge, bondSum));
    }

    @Override
    public String toString() {
        Atom atom = atom(0);
        return atom.symbol() + atom.sign();
    }
}
