package dev.efm.conformer.file;

import dev.efm.api.UserException;
import dev.efm.chemistry.graph.Valences;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;

/** Spells a conformer as a V2000 record with all its hydrogens. Its coordinates carry the stereochemistry. */
final class SdfRecord {
    private static final int MOST_BONDS = 999;

    /** In the valence column, where 0 means "not stated". */
    private static final int NO_BONDS = 15;

    /** Starts of a line that readers take for a record's structure. */
    private static final Pattern MARKER = Pattern.compile("\\s*(\\$\\$\\$\\$|M  END|>)|[ \\d]{6,}[Vv][23]000\\s*$");

    private SdfRecord() {}

    static void append(Conformer conformer, float[] xyz, StringBuilder text) {
        Molecule molecule = conformer.molecule();
        List<Molecule.Bond> bonds = molecule.bonds();
        if (bonds.size() > MOST_BONDS) {
            throw new UserException(
                    conformer + " has more than the " + MOST_BONDS + " bonds of a V2000 record; write .xyz");
        }
        text.append(asText(conformer.title())).append("\n  EFM               3D\n\n");
        Columns.integer(text, molecule.size(), 3);
        Columns.integer(text, bonds.size(), 3);
        text.append(conformer.stereo().centres().isEmpty() ? "  0  0  0" : "  0  0  1");
        text.append("  0  0  0  0  0999 V2000\n");
        appendAtoms(molecule, xyz, text);
        for (Molecule.Bond bond : bonds) {
            Columns.integer(text, bond.first() + 1, 3);
            Columns.integer(text, bond.second() + 1, 3);
            Columns.integer(text, bond.order(), 3);
            text.append("  0\n");
        }
        appendProperty("CHG", molecule.size(), molecule::charge, text);
        appendProperty("ISO", molecule.size(), molecule::isotope, text);
        text.append("M  END\n");
        conformer.fields().forEach((name, value) -> {
            text.append("> <")
                    .append(Columns.oneLine(name).replace('<', '(').replace('>', ')'))
                    .append(">\n");
            value.lines()
                    .map(SdfRecord::asText)
                    .filter(line -> !line.isBlank())
                    .forEach(line -> text.append(line).append('\n'));
            text.append('\n');
        });
        text.append("$$$$\n");
    }

    private static void appendAtoms(Molecule molecule, float[] xyz, StringBuilder text) {
        int[] valences = new int[molecule.size()];
        for (Molecule.Bond bond : molecule.bonds()) {
            valences[bond.first()] += bond.order();
            valences[bond.second()] += bond.order();
        }
        for (int atom = 0; atom < molecule.size(); atom++) {
            for (int k = 0; k < 3; k++) {
                Columns.decimal(text, xyz[3 * atom + k]);
            }
            Columns.left(text.append(' '), molecule.symbol(atom), 3);
            // A radical states its valence, or readers would fill it with hydrogens.
            boolean isOpen = Valences.hydrogens(molecule.element(atom), molecule.charge(atom), valences[atom]) > 0;
            Columns.integer(
                    text.append(" 0  0  0  0  0"), !isOpen ? 0 : valences[atom] == 0 ? NO_BONDS : valences[atom], 3);
            text.append("  0  0  0  0  0  0\n");
        }
    }

    private static void appendProperty(String name, int size, IntUnaryOperator value, StringBuilder text) {
        for (int atom = 0; atom < size; atom++) {
            if (value.applyAsInt(atom) != 0) {
                Columns.integer(text.append("M  ").append(name).append("  1"), atom + 1, 4);
                Columns.integer(text, value.applyAsInt(atom), 4);
                text.append('\n');
            }
        }
    }

    /** Returns a user's text as one line, after an apostrophe if a reader would take it for a marker. */
    private static String asText(String text) {
        String line = Columns.oneLine(text);
        return MARKER.matcher(line).lookingAt() ? "'" + line : line;
    }
}
