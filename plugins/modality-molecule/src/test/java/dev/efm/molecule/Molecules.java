package dev.efm.molecule;

import dev.efm.api.Notices;
import dev.efm.chemistry.smiles.SmilesReader;
import java.util.List;
import java.util.regex.Pattern;
import org.openscience.cdk.interfaces.IAtomContainer;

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
