package dev.efm.molecule;

import org.openscience.cdk.interfaces.IAtomContainer;
import java.util.List;
import dev.efm.api.Notices;
import java.util.regex.Pattern;
import dev.efm.chemistry.smiles.SmilesReader;

/** Molecules for tests. */
public final class Molecules {
    private Molecules() {}

    public static IAtomContainer one(String smiles) {
        return new SmilesReader().parse(smiles);
    }

    /** Parses SMILES that are separated by spaces. */
    public static List<IAtomContainer> all(String smiles) {
        return Pattern.compile(" ").splitAsStream(smiles).map(Molecules::one).toList();
    }

    /** Returns notices that add everything that they hear to a list. */
    public static Notices into(List<String> heard) {
        return new Notices() {
            @Override
            public void skipped(String place, String reason) {
                heard.add(reason);
            }

            @Override
            public void note(String message) {
                heard.add(message);
            }
        };
    }
}
