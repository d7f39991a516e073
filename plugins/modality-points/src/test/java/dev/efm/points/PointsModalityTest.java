package dev.efm.points;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Sink;
import dev.efm.api.plugin.Domain;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Part;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointsModalityTest {
    private static final List<PointSet> SETS = List.of(
            new PointSet(List.of("x", "y"), List.of(List.of(1.5, 2.0), List.of(3.0, -4.0))),
            new PointSet(List.of("x", "y"), List.of(List.of(5.0, 6.0))));

    private final PointsModality modality = new PointsModality();
    private final List<String> skipped = new ArrayList<>();

    @TempDir
    Path directory;

    private List<PointSet> read(String content) throws IOException {
        return read(content, Settings.DEFAULTS);
    }

    private List<PointSet> read(String content, Settings settings) throws IOException {
        List<PointSet> sets = new ArrayList<>();
        Notices notices = new Notices() {
            @Override
            public void skipped(String place, String reason) {
                skipped.add(place + " " + reason);
            }

            @Override
            public void note(String message) {}
        };
        modality.read(Files.writeString(directory.resolve("sets.txt"), content), settings, notices, sets::add);
        return sets;
    }

    private String write(String format, List<PointSet> sets) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Sink<PointSet> sink = modality.write(format, out, modality.describe(sets, Settings.DEFAULTS))) {
            for (PointSet set : sets) {
                sink.write(set);
            }
        }
        return out.toString(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id,x,y\na,1.5,2\na,3,-4\nb,5,6\n",
                "x;ID;y\r\n1,5;a;2\r\n5;b;6\r\n3;a;-4\r\n",
                ",id,x,y\n0,a,1.5,2\n1,a,3,-4\n2,b,5,6\n",
                "id,0,1\na,1.5,2\na,3,-4\nb,5,6\n",
                "id,x,day,y,remark\n,m,,s,\na,1.5,2024-01-02,2,good\na,3,2024-01-03,-4,\nb,5,2024-01-04,6,\n",
                "// mine\n[[1.5, 2], [3, -4]],\n[[5, 6],],\n",
                "[\n  [[1.5, 2], [3, -4]],\n  [[5, 6]]\n]\n",
                "1 1.5 2\n1 3 -4\n2 5 6\n",
                "[[1.5, 2], [3, -4]]\n\n{\"id\": 7, \"points\": [[5, 6]]}\n",
            })
    void everySpellingGivesTheSamePoints(String content) throws IOException {
        assertThat(read(content).stream().map(PointSet::points))
                .isEqualTo(SETS.stream().map(PointSet::points).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void whatIsWrittenIsReadBack(String format) throws IOException {
        assertThat(read(write(format, SETS))).isEqualTo(SETS);
    }

    @Test
    void aBadRowLeavesOutItsWholeSetAndIsReportedByLine() throws IOException {
        assertThat(read("id,x\na,1\nb,2\nb,oops\nc,3\n"))
                .extracting(PointSet::size)
                .containsExactly(1, 1);
        assertThat(read("[1]\n[[1, 2], [3]]\n[2]\n[3]\n[1,\n")).hasSize(3);
        assertThat(skipped).hasSize(3);
        assertThat(skipped.get(0)).contains("sets.txt:4", "oops", "whole set");
        assertThat(skipped.get(1)).contains("sets.txt:2", "coordinates");
        assertThat(skipped.get(2)).contains("sets.txt:5", "JSON");
    }

    @Test
    void aSpreadsheetsTotalIsNotTakenForAPoint() throws IOException {
        assertThat(read("id,x\na,1\nb,2\nTotal,3\n")).hasSize(2);
        assertThat(skipped).singleElement().asString().contains("sets.txt:4", "total");
    }

    @Test
    void aTableWithNoIdColumnSaysHowToNameOne() {
        assertThatThrownBy(() -> read("track,x\n1,2\n"))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll("track", "points.id-column");
    }

    @Test
    void aColumnNameStaysText() throws IOException {
        List<PointSet> sets =
                List.of(new PointSet(List.of("=1+1", "a,\"b\"", "<i>\n$$$$"), List.of(List.of(1.0, 2.0, 3.0))));

        assertThat(write("csv", sets)).startsWith("id,\"'=1+1\",\"a,\"\"b\"\"\",\"<i>\n$$$$\"\n");
        assertThat(read(write("csv", sets))).isEqualTo(sets);
    }

    @Test
    void theCoordinatesCanBeChosenByName() throws IOException {
        String table = "id,label,y,x\na,0,2,1.5\na,0,-4,3\nb,1,6,5\n";

        assertThat(read(table, new Settings(Map.of("points.columns", "x, Y")))).isEqualTo(SETS);
        assertThatThrownBy(() -> read(table, new Settings(Map.of("points.columns", "z"))))
                .hasMessageContainingAll("no column 'z'", "points.columns");
    }

    @Test
    void scalingIsUndoneAndEntersTheLogDensity() {
        List<PointSet> data = List.of(PointSet.of(List.of(List.of(1000.0, 7.0), List.of(1004.0, 7.5))));
        Domain<PointSet> domain = modality.domain(modality.describe(data, Settings.DEFAULTS), Settings.DEFAULTS);
        assertThat(domain.encode(data.get(0)).values(Part.ELEMENTS).floats()).containsExactly(-1, -1, 1, 1);
        assertThat(domain.decode(domain.encode(data.get(0)))).isEqualTo(data.get(0));
        assertThat(domain.logJacobian(data.get(0))).isCloseTo(-2 * Math.log(2 * 0.25), within(1e-12));
    }

    @Test
    void scoresMatchValuesWorkedOutByFormula() {
        List<PointSet> real = List.of(PointSet.of(List.of(List.of(-1.0), List.of(1.0))));
        List<PointSet> drawn =
                List.of(PointSet.of(List.of(List.of(0.0), List.of(0.0))), PointSet.of(List.of(List.of(0.0))));
        assertThat(modality.evaluate(new Evaluation<>(drawn, 4, real, List.of()), Settings.DEFAULTS, Notices.IGNORE))
                .containsAllEntriesOf(Map.of("valid", 50.0, "size_tv", 0.5, "energy", 1.0, "move_energy", 4.0));
    }
}
