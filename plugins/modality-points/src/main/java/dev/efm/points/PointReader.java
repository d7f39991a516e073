package dev.efm.points;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.Row;
import dev.efm.sdk.input.Table;
import dev.efm.sdk.input.Tally;
import dev.efm.sdk.input.TextInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads point sets from a table with an id column, or from JSON Lines. The content decides which, not the name. */
final class PointReader {
    private final TextInput input;
    private final Tally tally;
    private final Consumer<PointSet> sink;

    /** The rows of one id. One bad row spoils the set, since leaving it out would change the set's size. */
    private static final class Group {
        final int line;
        final List<List<Double>> points = new ArrayList<>();
        int faultLine;
        String fault = "";

        Group(int line) {
            this.line = line;
        }
    }

    private PointReader(TextInput input, Consumer<PointSet> sink) {
        this.input = input;
        this.tally = new Tally(input, "point sets");
        this.sink = sink;
    }

    static void read(Path file, String idColumn, Notices notices, Consumer<PointSet> sink) {
        try (TextInput input = TextInput.open(file, notices)) {
            PointReader reader = new PointReader(input, sink);
            String first = input.peek(50).stream()
                    .filter(line -> !line.isFiller())
                    .map(line -> Line.trim(line.text()))
                    .findFirst()
                    .orElse("");
            if (first.startsWith("[") || first.startsWith("{")) {
                reader.jsonLines();
            } else {
                reader.table(idColumn);
            }
            reader.tally.finish();
        }
    }

    private void jsonLines() {
        ObjectMapper mapper = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        for (Line line = input.next(); line != null; line = input.next()) {
            if (!line.isFiller()) {
                try {
                    deliver(line.number(), parse(mapper.readTree(Line.trim(line.text()))));
                } catch (JsonProcessingException e) {
                    tally.skip(
                            line.number(),
                            "not one JSON value: "
                                    + String.valueOf(e.getOriginalMessage())
                                            .lines()
                                            .findFirst()
                                            .orElse(""));
                } catch (BadShape e) {
                    tally.skip(line.number(), String.valueOf(e.getMessage()));
                }
            }
        }
    }

    private static final class BadShape extends Exception {
        private static final long serialVersionUID = 1;

        BadShape(String reason) {
            super(reason);
        }
    }

    /** A record is a list of points, or an object with one under "points". A point is a list of numbers, or one number. */
    private static PointSet parse(JsonNode record) throws BadShape {
        JsonNode list = record.isObject() ? record.path("points") : record;
        if (!list.isArray()) {
            throw new BadShape("expected a list of points, or an object with one under \"points\"");
        }
        List<List<Double>> points = new ArrayList<>();
        for (JsonNode point : list) {
            List<Double> coordinates = new ArrayList<>();
            for (JsonNode value : point.isArray() ? point : List.of(point)) {
                if (!value.isNumber() || !Double.isFinite(value.asDouble())) {
                    throw new BadShape("point " + (points.size() + 1) + " holds " + Line.quote(value.toString())
                            + ", which is not a finite number");
                }
                coordinates.add(value.asDouble());
            }
            points.add(coordinates);
        }
        List<String> columns = new ArrayList<>();
        record.path("columns").forEach(name -> columns.add(name.asText()));
        try {
            return columns.isEmpty()
                    ? PointSet.of(points)
                    : new PointSet(columns, PointSet.of(points).points());
        } catch (UserException e) {
            throw new BadShape(String.valueOf(e.getMessage()));
        }
    }

    private void table(String idColumn) {
        Table table = Table.open(input);
        int id = table.header().isEmpty() ? 0 : table.column(idColumn).orElse(-1);
        if (id < 0) {
            throw new UserException(input.name() + " has no column '" + idColumn
                    + "' to say which set a row belongs to; its columns are " + table.header()
                    + ". Name the right one with --set points.id-column=NAME");
        }
        // An unnamed column of a table with a header is the row index that pandas and R write.
        int[] columns = IntStream.range(0, table.width())
                .filter(column -> column != id
                        && (table.header().isEmpty()
                                || !table.header().get(column).isEmpty()))
                .toArray();
        if (columns.length == 0) {
            throw new UserException(input.name() + " needs an id column and at least one column of numbers");
        }
        if (table.header().isEmpty()) {
            input.notices().note(input.name() + " has no header, so its first column is taken as the id");
        }
        List<String> names = table.header().isEmpty()
                ? PointSet.unnamed(columns.length)
                : Arrays.stream(columns).mapToObj(table.header()::get).toList();
        for (Group group : groups(table, id, columns)) {
            if (group.fault.isEmpty()) {
                deliver(group.line, new PointSet(names, group.points));
            } else {
                tally.skip(group.faultLine, group.fault);
            }
        }
    }

    private Collection<Group> groups(Table table, int id, int[] columns) {
        Map<String, Group> groups = new LinkedHashMap<>();
        for (Row next = table.next(); next != null; next = table.next()) {
            Row row = next;
            if (row.cell(id).isEmpty()) {
                throw new UserException(input.place(row.line())
                        + ": the row has no id, so its set is unknown; fill in the id on every row");
            }
            Group group = groups.computeIfAbsent(row.cell(id), key -> new Group(row.line()));
            if (row.cell(id).matches("(?i)(grand )?totals?:?")) {
                group.faultLine = row.line();
                group.fault = "the row looks like a spreadsheet's total; give it another id if it is a point";
                continue;
            }
            try {
                group.points.add(Arrays.stream(columns)
                        .mapToObj(column -> table.number(row, column))
                        .toList());
            } catch (UserException e) {
                if (group.fault.isEmpty()) {
                    group.faultLine = row.line();
                    group.fault = e.getMessage() + "; the whole set " + Line.quote(row.cell(id)) + " is left out";
                }
            }
        }
        return groups.values();
    }

    private void deliver(int line, PointSet set) {
        try {
            sink.accept(set);
        } catch (UserException e) {
            tally.reject(line, String.valueOf(e.getMessage()));
            return;
        }
        tally.accept();
    }
}
