package dev.efm.points;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import dev.efm.sdk.input.JsonRecords;
import dev.efm.sdk.input.Line;
import dev.efm.sdk.input.Row;
import dev.efm.sdk.input.Table;
import dev.efm.sdk.input.Tally;
import dev.efm.sdk.input.TextInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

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

    static void read(Path file, Settings settings, Notices notices, Consumer<PointSet> sink) {
        try (TextInput input = TextInput.open(file, notices)) {
            PointReader reader = new PointReader(input, sink);
            String start = String.join("", JsonRecords.head(input));
            if (start.startsWith("[") || start.startsWith("{")) {
                reader.jsonLines();
            } else {
                reader.table(settings);
            }
            reader.tally.finish();
        }
    }

    private void jsonLines() {
        ObjectMapper mapper = JsonMapper.builder()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
                .build();
        JsonRecords.read(input, 2, record -> {
            try {
                deliver(record.number(), parse(mapper.readTree(record.text())));
            } catch (JsonProcessingException e) {
                String reason =
                        String.valueOf(e.getOriginalMessage()).split("\\R|: (enable|was expecting)|, from `", 2)[0];
                tally.skip(record.number(), "not one JSON value: " + reason);
            } catch (BadShape e) {
                tally.skip(record.number(), String.valueOf(e.getMessage()));
            }
        });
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

    private void table(Settings settings) {
        Table table = PointColumns.open(input, settings);
        PointColumns found = PointColumns.of(table, input, settings);
        for (Group group : groups(table, found.id(), found.coordinates())) {
            if (group.fault.isEmpty()) {
                deliver(group.line, new PointSet(found.names(), group.points));
            } else {
                tally.skip(group.faultLine, group.fault);
            }
        }
    }

    private Collection<Group> groups(Table table, int id, List<Integer> columns) {
        Map<String, Group> groups = new LinkedHashMap<>();
        for (Row next = table.next(); next != null; next = table.next()) {
            Row row = next;
            if (groups.isEmpty()
                    && row.cell(id).isEmpty()
                    && row.cells().stream().noneMatch(Table::isNumber)) {
                input.notices().note(input.place(row.line()) + " has no id and no number, so it is taken as units");
                continue;
            }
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
                group.points.add(columns.stream()
                        .map(column -> table.number(row, column))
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
        if (set.size() > Scaling.MOST_POINTS || set.columns().size() > Scaling.MOST_COLUMNS) {
            tally.reject(
                    line,
                    "it has " + set.size() + " points of " + set.columns().size() + " coordinates, and the limits are "
                            + Scaling.MOST_POINTS + " and " + Scaling.MOST_COLUMNS);
            return;
        }
        try {
            sink.accept(set);
        } catch (UserException e) {
            tally.reject(line, String.valueOf(e.getMessage()));
            return;
        }
        tally.accept();
    }
}
