package dev.efm.points;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.efm.api.data.Sink;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes point sets as CSV or JSON Lines, numbered from 1, in forms that {@link PointReader} reads back. */
final class PointWriter implements Sink<PointSet> {
    private final Writer out;
    private final @Nullable ObjectMapper json;
    private long written;

    PointWriter(OutputStream stream, boolean jsonLines, List<String> columns) throws IOException {
        this.out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
        this.json = jsonLines ? new ObjectMapper() : null;
        if (!jsonLines) {
            out.write("id," + columns.stream().map(PointWriter::cell).collect(Collectors.joining(",")) + "\n");
        }
    }

    /** A spreadsheet would run a name that starts like a formula; an apostrophe keeps it text. */
    private static String cell(String name) {
        String text = name.matches("(?s)[=+\\-@].*") ? "'" + name : name;
        return text.matches("[\\w.-]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    @Override
    public void write(PointSet set) throws IOException {
        write(written++, set);
    }

    @Override
    public void write(long number, PointSet set) throws IOException {
        long id = number + 1;
        if (json != null) {
            Map<String, Object> record = new LinkedHashMap<>();
            record.put("id", id);
            record.put("columns", set.columns());
            record.put("points", set.points());
            out.write(json.writeValueAsString(record) + "\n");
            return;
        }
        for (List<Double> point : set.points()) {
            out.write(id + "," + point.stream().map(String::valueOf).collect(Collectors.joining(",")) + "\n");
        }
    }

    @Override
    public void close() throws IOException {
        out.flush();
    }
}
