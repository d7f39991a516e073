package dev.efm.sdk.input;

import dev.efm.api.UserException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A delimited table. The separator (tab, semicolon, comma, bar or spaces), the header and the decimal mark are found
 * from its first rows. Cells may be quoted, and then span lines. Comments, empty rows and titles are passed over.
 */
public final class Table {
    private static final int SAMPLE = 200;
    private static final int MAX_PREAMBLE = 20;
    private static final int MAX_CELL_LINES = 100;

    private final TextInput input;
    private final Predicate<Row> isData;
    private final Separator separator;
    private final Deque<Row> ahead = new ArrayDeque<>();
    private final int width;
    private final List<String> header;
    private final Optional<DecimalMark> decimalMark;
    private boolean notedComment;

    private Table(TextInput input, Predicate<Row> isData) {
        this.input = input;
        this.isData = isData;
        this.separator = separator(input);
        long held = 0;
        while (ahead.size() < SAMPLE && held < TextInput.MAX_LINE) {
            Row row = read();
            if (row == null) {
                break;
            }
            ahead.add(row);
            held += row.cells().stream().mapToLong(cell -> cell.length() + 1L).sum();
        }
        int usual = usualCellCount();
        Optional<Row> names = takeHeader(usual);
        this.width = Stream.concat(names.stream(), ahead.stream())
                .filter(row -> row.cells().size() == usual)
                .mapToInt(Row::extent)
                .max()
                .orElse(0);
        this.header = names.map(
                        row -> IntStream.range(0, width).mapToObj(row::cell).toList())
                .orElse(List.of());
        this.decimalMark = DecimalMark.shownBy(ahead.stream().flatMap(row -> row.cells().stream()));
    }

    /** Starts reading a table whose data rows each hold a number, and whose header, if any, holds none. */
    public static Table open(TextInput input) {
        return open(input, row -> row.cells().stream().anyMatch(Table::isNumber));
    }

    /** Starts reading a table. Its header, if any, is the fullest row above the first that passes the test. */
    public static Table open(TextInput input, Predicate<Row> isData) {
        return new Table(input, isData);
    }

    /** Returns whether a cell is a number in any spelling. */
    public static boolean isNumber(String cell) {
        return DecimalMark.POINT.read(cell).isPresent()
                || DecimalMark.COMMA.read(cell).isPresent();
    }

    /** Returns the number of columns, not counting empty ones at the end. */
    public int width() {
        return width;
    }

    /** Returns the name of each column, or no names if there is no header. */
    public List<String> header() {
        return header;
    }

    /** Returns the first column with a name, in any letter case. */
    public OptionalInt column(String name) {
        return IntStream.range(0, header.size())
                .filter(column -> header.get(column).equalsIgnoreCase(name))
                .findFirst();
    }

    /** Returns up to 200 of the first rows that are still to come, from which to tell what each column holds. */
    public List<Row> head() {
        return List.copyOf(ahead);
    }

    /** Returns the next row of data, or null at the end. */
    public @Nullable Row next() {
        return ahead.isEmpty() ? read() : ahead.poll();
    }

    /**
     * Returns a cell as a finite number.
     *
     * @throws UserException with the reason but not the place, if it is none, is ambiguous, or is in too long a row
     */
    public double number(Row row, int column) {
        if (row.extent() > width) {
            throw new UserException("the row has " + row.extent() + " cells, and the table " + width + " columns");
        }
        String cell = row.cell(column);
        OptionalDouble point = DecimalMark.POINT.read(cell);
        OptionalDouble comma = cell.indexOf(',') < 0 && point.isPresent() && !usesCommas()
                ? OptionalDouble.empty()
                : DecimalMark.COMMA.read(cell);
        if (point.isPresent() && comma.isPresent() && !point.equals(comma) && decimalMark.isEmpty()) {
            throw new UserException(describe(column) + " holds " + Line.quote(cell)
                    + ", whose comma could mark decimals or thousands; write it with a point, or with no comma");
        }
        double value = (comma.isPresent() && (point.isEmpty() || usesCommas()) ? comma : point).orElse(Double.NaN);
        if (!Double.isFinite(value)) {
            throw new UserException(describe(column)
                    + (cell.isEmpty() ? " is empty" : " holds " + Line.quote(cell) + ", which is not a finite number"));
        }
        return value;
    }

    private boolean usesCommas() {
        return decimalMark.equals(Optional.of(DecimalMark.COMMA));
    }

    private String describe(int column) {
        boolean isNamed = column < header.size() && !header.get(column).isEmpty();
        return "column " + (isNamed ? Line.quote(header.get(column)) : String.valueOf(column + 1));
    }

    private static Separator separator(TextInput input) {
        List<Line> lines = input.peek(SAMPLE);
        String first = lines.isEmpty() ? "" : lines.get(0).text().replace("\"", "");
        Optional<Separator> declared = first.matches("(?i)sep=. *") ? Separator.of(first.charAt(4)) : Optional.empty();
        if (declared.isPresent()) {
            input.next();
            return declared.get();
        }
        // A line with an odd number of quotes is part of a row, and says little about its cells.
        List<String> texts =
                lines.stream().filter(line -> !line.isFiller()).map(Line::text).toList();
        List<String> whole =
                texts.stream().filter(text -> quotes(text) % 2 == 0).toList();
        return Separator.detect(whole.isEmpty() ? texts : whole);
    }

    private static long quotes(String text) {
        return text.chars().filter(c -> c == '"').count();
    }

    /** Returns the commonest number of cells in a row, and the greater of two that are as common. */
    private int usualCellCount() {
        Map<Integer, Long> counts =
                ahead.stream().collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** Takes the header and whatever is above it. Rows between it and the data stay, to be reported as bad ones. */
    private Optional<Row> takeHeader(int usual) {
        Row names = null;
        for (Row row : ahead.stream().limit(MAX_PREAMBLE).toList()) {
            if (isData.test(row) && row.cells().size() >= usual) {
                break;
            }
            if (!isData.test(row) && 2 * filled(row) >= usual && (names == null || filled(row) > filled(names))) {
                names = row;
            }
        }
        if (names != null) {
            if (ahead.getFirst().line() < names.line()) {
                input.notices()
                        .note(input.place(names.line()) + " is taken as the header; what is above it is ignored");
            }
            while (!ahead.isEmpty() && ahead.getFirst().line() <= names.line()) {
                ahead.removeFirst();
            }
        }
        return Optional.ofNullable(names);
    }

    private static long filled(Row row) {
        return row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    }

    private @Nullable Row read() {
        for (Line line = input.next(); line != null; line = input.next()) {
            if (!line.isFiller()) {
                Row row = new Row(line.number(), cells(line.text()));
                if (row.extent() > 0) {
                    return row;
                }
            } else if (!notedComment && looksLikeData(line)) {
                notedComment = true;
                input.notices()
                        .note(input.place(line.number())
                                + " looks like a row, but lines that start with # are comments;"
                                + " to keep such a row, put its first cell in quotes");
            }
        }
        return null;
    }

    private boolean looksLikeData(Line comment) {
        List<String> cells = separator.split(comment.text(), true).orElse(List.of());
        return cells.size() > 1 && cells.get(0).matches("#\\S+") && isData.test(new Row(comment.number(), cells));
    }

    /** Splits a line, with the later ones that an open quote takes in. A quote that never closes is plain text. */
    private List<String> cells(String text) {
        Optional<List<String>> cells = separator.split(text, true);
        if (cells.isPresent()) {
            return cells.get();
        }
        StringBuilder record = new StringBuilder(text);
        List<Line> later = input.peek(MAX_CELL_LINES);
        long quotes = 0;
        int count = 0;
        while (quotes % 2 == 0 && count < later.size()) {
            String more = later.get(count++).text();
            record.append('\n').append(more);
            quotes += quotes(more);
        }
        cells = separator.split(record.toString(), true);
        if (cells.isPresent()) {
            later.subList(0, count).forEach(taken -> input.next());
            return cells.get();
        }
        return separator.split(text, false).orElseThrow();
    }
}
