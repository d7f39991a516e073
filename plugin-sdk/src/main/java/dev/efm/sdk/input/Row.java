package dev.efm.sdk.input;

import java.util.List;

/**
 * A row of a {@link Table}.
 *
 * @param line the line that it starts on
 * @param cells its cells, unquoted and trimmed
 */
public record Row(int line, List<String> cells) {
    /** Copies the cells. */
    public Row {
        cells = List.copyOf(cells);
    }

    /** Returns a cell, which is empty if the row ends before it. */
    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the number of cells up to the last one that is not empty. */
    public int extent() {
        int extent = cells.size();
        while (extent > 0 && cells.get(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }
}
