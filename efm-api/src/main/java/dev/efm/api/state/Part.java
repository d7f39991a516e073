package dev.efm.api.state;

import java.util.Locale;

/** The two kinds of row that a state has. */
public enum Part {
    /** One row for each element: an atom, a token, a point. */
    ELEMENTS,
    /** One row for each unordered pair of elements, numbered as in {@link Pairs}. */
    PAIRS;

    /** Returns how many rows of this kind a state of {@code size} elements has. */
    public int rows(int size) {
        return this == ELEMENTS ? size : Pairs.count(size);
    }

    /** Returns the name that inputs and outputs of graphs carry: {@code elements} or {@code pairs}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
