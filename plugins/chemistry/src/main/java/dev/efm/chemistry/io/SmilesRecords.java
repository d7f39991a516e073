package dev.efm.chemistry.io;

import dev.efm.api.UserException;
import dev.efm.chemistry.smiles.SmilesReader;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.Row;
import dev.efm.sdk.input.Table;
import dev.efm.sdk.input.TextInput;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Finds the SMILES in a list, where each line is a string and then a name, or in a column of a table. */
final class SmilesRecords {
    private static final int SAMPLE = 20;
    private static final int MAX_TITLE = 2;
    private static final Pattern SMILES_HEADING = Pattern.compile("(?i)[\\p{L} _.()-]*smiles[\\w .()-]*|smi");
    private static final List<String> NAME_HEADINGS = List.of("name", "title", "id");

    private final SmilesReader reader = new SmilesReader();
    private final TextInput input;
    private final Records records;

    SmilesRecords(TextInput input, Records records) {
        this.input = input;
        this.records = records;
    }

    void read(List<Line> head) {
        if (isList(head)) {
            readList(head);
        } else {
            readTable();
        }
    }

    private boolean isList(List<Line> head) {
        List<String[]> lines = head.stream()
                .filter(line -> !line.isFiller())
                .limit(SAMPLE)
                .map(SmilesRecords::split)
                .toList();
        if (lines.isEmpty()) {
            return true;
        }
        boolean namesLaterColumn = !isHeading(lines.get(0)[0])
                && Arrays.stream(lines.get(0)[1].split("\\s+")).anyMatch("smiles"::equalsIgnoreCase);
        long parsed = lines.stream().filter(parts -> reader.accepts(parts[0])).count();
        boolean hasNoCells =
                parsed == 0 && lines.stream().allMatch(parts -> parts[1].isEmpty() && parts[0].matches("[^,;|\"]*"));
        return !Set.of("csv", "tsv").contains(input.extension())
                && !namesLaterColumn
                && (2 * parsed >= lines.size() || hasNoCells);
    }

    /** Returns the first word of a line, and the rest. */
    private static String[] split(Line line) {
        String text = Line.trim(line.text());
        int end = 0;
        while (end < text.length() && !Line.isSpace(text.charAt(end))) {
            end++;
        }
        return new String[] {text.substring(0, end), Line.trim(text.substring(end))};
    }

    private static boolean isHeading(String cell) {
        return cell.length() < 100 && SMILES_HEADING.matcher(cell).matches();
    }

    private void readList(List<Line> head) {
        List<Line> top = head.stream()
                .filter(line -> !line.isFiller())
                .limit(MAX_TITLE + 1)
                .toList();
        int header = top.stream()
                .filter(line -> isHeading(split(line)[0]))
                .mapToInt(Line::number)
                .findFirst()
                .orElse(0);
        // A title may start with a word that is SMILES, as CNS is. Lines with no other word are molecules.
        if (top.stream().anyMatch(line -> line.number() < header && reader.accepts(Line.trim(line.text())))) {
            readListBelow(0);
            return;
        }
        if (header > 0 && top.get(0).number() < header) {
            input.notices().note(input.place(header) + " is taken as the header; what is above it is ignored");
        }
        readListBelow(header);
    }

    private void readListBelow(int header) {
        for (Line line = input.next(); line != null; line = input.next()) {
            if (line.number() > header && !line.isFiller()) {
                String[] parts = split(line);
                records.add(line.number(), () -> molecule(parts[0], parts[1]));
            }
        }
    }

    private void readTable() {
        Table table = Table.open(
                input,
                row -> row.cells().stream().noneMatch(SmilesRecords::isHeading)
                        && row.cells().stream().anyMatch(cell -> Table.isNumber(cell) || holdsSmiles(cell)));
        int column = smilesColumn(table);
        OptionalInt name = NAME_HEADINGS.stream()
                .flatMapToInt(heading -> table.column(heading).stream())
                .findFirst();
        for (Row row = table.next(); row != null; row = table.next()) {
            String smiles = withoutExtension(row.cell(column));
            String title = name.isPresent() ? row.cell(name.getAsInt()) : "";
            Map<Object, Object> fields = new LinkedHashMap<>();
            for (int other = 0; other < table.header().size(); other++) {
                String heading = table.header().get(other);
                if (other != column
                        && other != name.orElse(-1)
                        && !heading.isEmpty()
                        && !row.cell(other).isEmpty()) {
                    fields.putIfAbsent(heading, row.cell(other));
                }
            }
            records.add(row.line(), () -> {
                IAtomContainer molecule = molecule(smiles, title);
                molecule.addProperties(fields);
                return molecule;
            });
        }
    }

    private int smilesColumn(Table table) {
        List<String> header = table.header();
        int[] named = IntStream.range(0, header.size())
                .filter(column -> isHeading(header.get(column)))
                .toArray();
        if (named.length > 0) {
            int column = table.column("smiles").orElse(named[0]);
            if (named.length > 1) {
                input.notices()
                        .note(input.name() + " has several SMILES columns; " + Line.quote(header.get(column))
                                + " is read");
            }
            return column;
        }
        List<Row> rows = table.head().stream().limit(SAMPLE).toList();
        int best = 0;
        int most = 0;
        for (int column = 0; column < table.width(); column++) {
            int evidence = evidence(rows, column);
            if (evidence > most) {
                best = column;
                most = evidence;
            }
        }
        if (most == 0
                && table.width() > 1
                && !rows.isEmpty()
                && !input.extension().startsWith("smi")) {
            throw new UserException(input.name() + " has no column of SMILES; add one headed 'smiles', or use SDF");
        }
        if (!header.isEmpty()) {
            input.notices()
                    .note(input.name() + " has no column headed 'smiles'; the one under " + Line.quote(header.get(best))
                            + " is read");
        }
        return best;
    }

    /** Returns the characters of SMILES in a column that mostly holds them. A column of N or I alone is a flag. */
    private int evidence(List<Row> rows, int column) {
        List<String> parsed = rows.stream()
                .map(row -> row.cell(column))
                .filter(this::holdsSmiles)
                .toList();
        boolean isFlag = rows.size() > 1 && parsed.stream().allMatch(cell -> cell.length() == 1);
        return isFlag || 2 * parsed.size() < rows.size()
                ? 0
                : parsed.stream().mapToInt(String::length).sum();
    }

    private boolean holdsSmiles(String cell) {
        return reader.accepts(withoutExtension(cell));
    }

    /** Removes the part between bars that CXSMILES adds. */
    private static String withoutExtension(String cell) {
        int start = cell.indexOf(" |");
        return start > 0 && cell.endsWith("|") ? cell.substring(0, start) : cell;
    }

    private IAtomContainer molecule(String smiles, String title) {
        IAtomContainer molecule = reader.parse(smiles);
        if (!title.isEmpty()) {
            molecule.setTitle(title);
        }
        return molecule;
    }
}
