package dev.efm.chemistry.io;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.Tally;
import dev.efm.sdk.input.TextInput;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Reads SMILES lists, tables with a SMILES column, and SDF or MOL files. It tells them apart by what they hold. */
public final class MoleculeReader {
    private static final int SAMPLE = 50;
    private static final String ADVICE = "; use SMILES, CSV or SDF. Open Babel converts it: obabel FILE -O out.sdf";
    private static final Pattern XYZ_ATOM = Pattern.compile("\\s*\\w{1,3}(\\s+[-+]?[\\d.]\\S*){3}.*");

    private MoleculeReader() {}

    /**
     * Hands each valid molecule of a file to the sink, in order, and reports the other records to the notices.
     *
     * @throws UserException if the file as a whole cannot be read
     */
    public static void read(Path file, Notices notices, Consumer<Entry> sink) {
        try (TextInput input = TextInput.open(file, notices)) {
            Tally tally = new Tally(input, "molecules");
            Records records =
                    (line, parser) -> check(input, tally, line, parser).ifPresent(sink);
            List<Line> head = input.peek(SAMPLE);
            refuseOtherFormats(input, head);
            if (SdfRecords.recognises(input.extension(), head)) {
                SdfRecords.read(input, records);
            } else {
                new SmilesRecords(input, records).read(head);
            }
            tally.finish();
        }
    }

    private static Optional<Entry> check(TextInput input, Tally tally, int line, Supplier<IAtomContainer> parser) {
        IAtomContainer molecule;
        try {
            molecule = parser.get();
        } catch (UserException e) {
            tally.skip(line, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
        try {
            MolecularGraph graph = Containers.graph(molecule);
            Sanitizer.require(graph);
            tally.accept();
            return Optional.of(new Entry(input.place(line), molecule, graph));
        } catch (UserException e) {
            tally.reject(line, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private static void refuseOtherFormats(TextInput input, List<Line> head) {
        boolean looksLikeXyz = head.size() > 2
                && head.get(0).text().strip().matches("\\d+")
                && XYZ_ATOM.matcher(head.get(2).text()).matches();
        if (looksLikeXyz || input.extension().equals("xyz")) {
            throw new UserException(input.name() + " is an XYZ file, which has no bonds" + ADVICE);
        }
        if (Set.of("mol2", "pdb", "pdbqt", "cif", "cml", "inchi").contains(input.extension())) {
            throw new UserException(input.name() + ": the " + input.extension() + " format is not read" + ADVICE);
        }
    }
}
