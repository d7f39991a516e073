package dev.efm.points;

import dev.efm.api.UserException;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.Row;
import dev.efm.sdk.input.Table;
import dev.efm.sdk.input.TextInput;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the columns of a table of points mean.
 *
 * @param id the column that says which set a row belongs to
 * @param coordinates the columns of numbers
 * @param names a name for each of those
 */
record PointColumns(int id, List<Integer> coordinates, List<String> names) {
    static final Setting<String> ID =
            Setting.text("points.id-column", "id", "The column of a table that says which sample a row belongs to.");
    static final Setting<String> CHOSEN = Setting.text(
            "points.columns", "", "The columns of a table that are coordinates, as x,y; empty takes all with numbers.");

    /** Starts reading a table. A header may hold numbers, as pandas writes one for columns without names. */
    static Table open(TextInput input, Settings settings) {
        return Table.open(
                input,
                row -> row.cells().stream().anyMatch(Table::isNumber)
                        && row.cells().stream().noneMatch(settings.get(ID)::equalsIgnoreCase));
    }

    static PointColumns of(Table table, TextInput input, Settings settings) {
        boolean isNamed = !table.header().isEmpty();
        int id = isNamed ? table.column(settings.get(ID)).orElse(-1) : 0;
        if (id < 0) {
            throw new UserException(input.name() + " has no column '" + settings.get(ID)
                    + "' to say which set a row belongs to; its columns are "
                    + Line.quote(String.join(", ", table.header()))
                    + ". Name the right one with --set " + ID.key() + "=NAME");
        }
        List<Integer> columns = isNamed && !settings.get(CHOSEN).isEmpty()
                ? chosen(table, input, settings.get(CHOSEN))
                : numeric(table, input, id);
        if (columns.isEmpty()) {
            throw new UserException(input.name() + " needs an id column and at least one column of numbers");
        }
        if (!isNamed) {
            input.notices().note(input.name() + " has no header, so its first column is taken as the id");
            return new PointColumns(id, columns, PointSet.unnamed(columns.size()));
        }
        return new PointColumns(
                id, columns, columns.stream().map(column -> name(table, column)).toList());
    }

    /** Drops the apostrophe with which {@link PointWriter} keeps a name from being a formula. */
    private static String name(Table table, int column) {
        return table.header().get(column).replaceFirst("^'(?=[=+\\-@])", "");
    }

    private static List<Integer> chosen(Table table, TextInput input, String names) {
        return Arrays.stream(names.split(","))
                .map(name -> table.column(name.strip())
                        .orElseThrow(() -> new UserException(input.name() + " has no column " + Line.quote(name.strip())
                                + ", which " + CHOSEN.key() + " names")))
                .toList();
    }

    /** An unnamed column of a table with a header is the row index that pandas and R write. */
    private static List<Integer> numeric(Table table, TextInput input, int id) {
        List<Row> head = table.head();
        Map<Boolean, List<Integer>> byNumbers = IntStream.range(0, table.width())
                .filter(column -> column != id
                        && (table.header().isEmpty() || !name(table, column).isEmpty()))
                .boxed()
                .collect(Collectors.partitioningBy(
                        column -> head.isEmpty() || head.stream().anyMatch(row -> Table.isNumber(row.cell(column)))));
        String left = byNumbers.getOrDefault(false, List.of()).stream()
                .map(column -> table.header().isEmpty() ? String.valueOf(column + 1) : Line.quote(name(table, column)))
                .collect(Collectors.joining(", "));
        if (!left.isEmpty()) {
            input.notices()
                    .note(input.name() + ": columns with no number in their first rows are left out: " + left
                            + ". To choose the coordinates, give --set " + CHOSEN.key() + "=NAME,NAME");
        }
        return byNumbers.getOrDefault(true, List.of());
    }
}
