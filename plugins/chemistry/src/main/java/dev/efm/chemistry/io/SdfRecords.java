package dev.efm.chemistry.io;

import dev.efm.api.UserException;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Valences;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.TextInput;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openscience.cdk.aromaticity.Kekulization;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.io.ISimpleChemObjectReader;
import org.openscience.cdk.io.MDLV2000Reader;
import org.openscience.cdk.io.MDLV3000Reader;
import org.openscience.cdk.silent.SilentChemObjectBuilder;

/** Cuts an SDF or MOL file into records, and has CDK parse each, so that a bad one costs no other. */
final class SdfRecords {
    private static final int HEADER_LINES = 3;
    private static final int MAX_RECORD = 8_000_000;
    private static final int MAX_TABLE_LINES = 20 * MolecularGraph.MAX_ATOMS;
    private static final String END = "M  END";
    private static final Pattern VERSIONED_COUNTS = Pattern.compile("[ \\d]{6}[ \\d]{0,30}[Vv][23]000\\s*");
    private static final Pattern V3000_COUNTS = Pattern.compile("\nM  V30 COUNTS +(\\d{1,9}) +(\\d{1,9})");
    private static final Pattern V2000_ATOMS = Pattern.compile("  \\d| \\d{2}|\\d{3}");
    private static final Pattern COORDINATES = Pattern.compile("(?: *+[-+]?\\d*+\\.\\d+){3} ");
    private static final Pattern FIELD = Pattern.compile(">[^<]*<([^>]*)>.*");

    private SdfRecords() {}

    static boolean recognises(String extension, List<Line> head) {
        return head.stream()
                        .anyMatch(line -> isCounts(line.text()) || line.text().startsWith(END))
                || Set.of("sdf", "sd", "mol", "mdl").contains(extension);
    }

    static void read(TextInput input, Records records) {
        List<String> lines = new ArrayList<>();
        int first = 1;
        long held = 0;
        boolean hasEnded = false;
        for (Line line = input.next(); line != null; line = input.next()) {
            if (line.text().strip().equals("$$$$")) {
                flush(first, lines, records);
                first = line.number() + 1;
                held = 0;
                hasEnded = false;
                continue;
            }
            if (hasEnded && isCounts(line.text())) {
                // MOL files that were joined with no $$$$ between them.
                List<String> header = lines.subList(Math.max(0, lines.size() - HEADER_LINES), lines.size());
                List<String> carried = List.copyOf(header);
                header.clear();
                flush(first, lines, records);
                lines.addAll(carried);
                first = line.number() - carried.size();
                held = 0;
                hasEnded = false;
            }
            hasEnded |= line.text().startsWith(END);
            lines.add(line.text().stripTrailing());
            held += line.text().length() + 40L;
            if (held > MAX_RECORD) {
                throw new UserException(input.place(first) + ": the record is too long; end each one with $$$$");
            }
        }
        flush(first, lines, records);
    }

    private static void flush(int first, List<String> lines, Records records) {
        if (!lines.stream().allMatch(text -> new Line(first, text).isFiller())) {
            records.add(first, () -> parse(lines));
        }
        lines.clear();
    }

    private static boolean isCounts(String text) {
        return VERSIONED_COUNTS.matcher(text).matches();
    }

    private static IAtomContainer parse(List<String> lines) {
        int counts = IntStream.range(0, lines.size())
                .filter(i -> isCounts(lines.get(i)))
                .findFirst()
                .orElse(HEADER_LINES);
        int end = IntStream.range(counts, lines.size())
                .filter(i -> lines.get(i).startsWith(END))
                .findFirst()
                .orElseThrow(() -> new UserException("the record has no 'M  END' line: it is cut short, or not SDF"));
        if (end - counts > MAX_TABLE_LINES) {
            throw new UserException("its table has " + (end - counts) + " lines, too many for the limit of "
                    + MolecularGraph.MAX_ATOMS + " heavy atoms");
        }
        if (!lines.get(counts).contains("3000")) {
            checkCoordinates(lines.subList(counts, end));
        }
        // Editors add and strip blank lines above the counts, so the header is rebuilt around that line.
        String program = counts >= 2 ? lines.get(counts - 2) : "";
        String table = "\n" + program + "\n\n" + String.join("\n", lines.subList(counts, end + 1)) + "\n";
        IAtomContainer molecule;
        try (ISimpleChemObjectReader reader = lines.get(counts).contains("3000")
                ? new MDLV3000Reader(new StringReader(table))
                : new MDLV2000Reader(new StringReader(table))) {
            molecule = reader.read(SilentChemObjectBuilder.getInstance().newAtomContainer());
        } catch (CDKException | IOException | RuntimeException e) {
            throw new UserException(
                    "its atom or bond table is malformed: " + Line.quote(String.valueOf(e.getMessage())), e);
        }
        if (molecule == null) {
            throw new UserException("its atom or bond table is malformed");
        }
        // CDK passes over a V3000 block that it does not recognise.
        Matcher stated = V3000_COUNTS.matcher(table);
        String found = molecule.getAtomCount() + " " + molecule.getBondCount();
        if (stated.find() && !found.equals(stated.group(1) + " " + stated.group(2))) {
            throw new UserException("it has " + molecule.getAtomCount() + " atoms and " + molecule.getBondCount()
                    + " bonds, and its COUNTS line says " + stated.group(1) + " and " + stated.group(2));
        }
        molecule.setTitle(counts >= HEADER_LINES ? Line.trim(lines.get(counts - HEADER_LINES)) : "");
        addFields(lines.subList(end + 1, lines.size()), molecule);
        settleBonds(molecule);
        return molecule;
    }

    /** CDK reads a V2000 coordinate that is no number as 0. Decimal commas, which some locales write, become points. */
    private static void checkCoordinates(List<String> table) {
        Matcher atoms = V2000_ATOMS.matcher(table.isEmpty() ? "" : table.get(0));
        int count = atoms.lookingAt() ? Integer.parseInt(atoms.group().strip()) : 0;
        for (int atom = 1; atom <= count && atom < table.size(); atom++) {
            table.set(atom, table.get(atom).replace(',', '.'));
            if (!COORDINATES.matcher(table.get(atom)).lookingAt()) {
                throw new UserException(
                        "atom " + atom + " does not start with three coordinates: " + Line.quote(table.get(atom)));
            }
        }
    }

    private static void addFields(List<String> lines, IAtomContainer molecule) {
        int at = 0;
        while (at < lines.size()) {
            Matcher field = FIELD.matcher(lines.get(at++));
            int start = at;
            if (field.matches()) {
                while (at < lines.size() && !lines.get(at).isBlank()) {
                    at++;
                }
                molecule.setProperty(field.group(1), String.join("\n", lines.subList(start, at)));
            }
        }
    }

    /** Gives aromatic bonds an order, and atoms the hydrogens that RDKit would where the MDL model differs. */
    private static void settleBonds(IAtomContainer molecule) {
        boolean anyAromatic = false;
        for (IAtom atom : molecule.atoms()) {
            int bondSum = 0;
            boolean isAromatic = false;
            for (IBond bond : molecule.getConnectedBondsList(atom)) {
                int order = bond.getOrder() == null ? 0 : bond.getOrder().numeric();
                isAromatic |= order == 0 && bond.isAromatic();
                bondSum += Math.max(1, order);
            }
            int element = Objects.requireNonNullElse(atom.getAtomicNumber(), 0);
            int room = Valences.hydrogens(element, Objects.requireNonNullElse(atom.getFormalCharge(), 0), bondSum);
            if (isAromatic) {
                atom.setIsAromatic(true);
                atom.setImplicitHydrogenCount(Math.max(0, room - 1));
            } else if (atom.getImplicitHydrogenCount() == null || (element == 7 && room == 0)) {
                atom.setImplicitHydrogenCount(room);
            }
            anyAromatic |= isAromatic;
        }
        if (anyAromatic) {
            try {
                Kekulization.kekulize(molecule);
            } catch (CDKException | RuntimeException e) {
                throw new UserException("its aromatic bonds have no Kekulé form; is a ring N's hydrogen missing?", e);
            }
        }
    }
}
