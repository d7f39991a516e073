package dev.efm.sdk.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What stands between the cells of a table. An earlier one wins a tie, since cells hold commas more often than tabs. */
enum Separator {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    BAR('|'),
    /** Any run of white space. */
    SPACES(' '),
    /** The table has one column. */
    NONE('\n');

    private final char mark;

    Separator(char mark) {
        this.mark = mark;
    }

    static Optional<Separator> of(char mark) {
        return Arrays.stream(values()).filter(each -> each.mark == mark).findFirst();
    }

    /** Returns the separator that cuts the most lines into equally many cells. Spaces are the last resort. */
    static Separator detect(List<String> lines) {
        Separator best = NONE;
        long most = 0;
        for (Separator candidate : List.of(TAB, SEMICOLON, COMMA, BAR)) {
            long agreeing = candidate.agreement(lines);
            if (agreeing > most) {
                best = candidate;
                most = agreeing;
            }
        }
        if (3 * most > lines.size()) {
            return best;
        }
        return 2 * SPACES.agreement(lines) > lines.size() ? SPACES : NONE;
    }

    private long agreement(List<String> lines) {
        Map<Integer, Long> widths = lines.stream()
                .flatMap(line -> split(line, true).stream())
                .filter(cells -> cells.size() > 1)
                .collect(Collectors.groupingBy(List::size, Collectors.counting()));
        return widths.values().stream().mapToLong(Long::longValue).max().orElse(0);
    }

    /** Returns the cells of a record, or nothing if quotes count and one is left open or closes mid-cell. */
    Optional<List<String>> split(String record, boolean quotesCount) {
        String text = this == SPACES ? Line.trim(record) : record;
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        int at = 0;
        while (at <= text.length()) {
            while (at < text.length() && Line.isSpace(text.charAt(at)) && (this == SPACES || !ends(text.charAt(at)))) {
                at++;
            }
            if (quotesCount && text.startsWith("\"", at)) {
                at = unquote(text, at + 1, cell);
                if (at < 0) {
                    return Optional.empty();
                }
            }
            boolean spansLines = cell.indexOf("\n") >= 0;
            while (at < text.length() && !ends(text.charAt(at))) {
                // Two stray quotes would otherwise make one cell of all the rows between them.
                if (spansLines && !Line.isSpace(text.charAt(at))) {
                    return Optional.empty();
                }
                cell.append(text.charAt(at++));
            }
            cells.add(Line.trim(cell.toString()));
            cell.setLength(0);
            at++;
        }
        return Optional.of(cells);
    }

    private boolean ends(char c) {
        return this == SPACES ? Line.isSpace(c) : c == mark;
    }

    /** Appends quoted text, and returns the place after its closing quote, or -1. */
    private static int unquote(String text, int start, StringBuilder cell) {
        int from = start;
        for (int quote = text.indexOf('"', from); quote >= 0; quote = text.indexOf('"', from)) {
            cell.append(text, from, quote);
            if (!text.startsWith("\"", quote + 1)) {
                return quote + 1;
            }
            cell.append('"');
            from = quote + 2;
        }
        return -1;
    }
}
