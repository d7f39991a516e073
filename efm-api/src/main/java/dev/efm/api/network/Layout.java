package dev.efm.api.network;

import dev.efm.api.Internal;
import dev.efm.api.state.Pairs;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** Index tables that depend only on a batch's padded size N. They are inputs of a graph, which the runtime fills. */
public enum Layout {
    /** [N]: 0, 1, ..., N − 1. */
    POSITION(Batch.ELEMENTS),
    /** [P]: the earlier element of each pair. */
    PAIR_FIRST(Batch.PAIRS),
    /** [P]: the later element of each pair. */
    PAIR_SECOND(Batch.PAIRS),
    /** [P]: 0, 1, ..., P − 1. */
    PAIR_POSITION(Batch.PAIRS),
    /** [P]: later · N + earlier, the place of each pair in a flattened N × N matrix. */
    PAIR_CELL(Batch.PAIRS),
    /** [N, N]: the pair of each two elements, and 0 on the diagonal. */
    CELL_PAIR(Batch.ELEMENTS, Batch.ELEMENTS),
    /** [N + 1]: 0, 1, ..., N. */
    SLOT(Batch.SLOTS),
    /** [N + 1]: the element that each slot belongs to, and 0 for slot 0. */
    SLOT_ELEMENT(Batch.SLOTS);

    @SuppressWarnings("ImmutableEnumChecker") // Shape is an immutable record.
    private final Shape shape;

    Layout(Dim... dims) {
        this.shape = new Shape(List.of(dims));
    }

    /** Returns the name of the input. */
    @Internal
    public String key() {
        return "layout/" + name().toLowerCase(Locale.ROOT);
    }

    /** Returns the table as symbolic indices. */
    public Tensor indices() {
        return Tensor.indexInput(key(), shape);
    }

    /** Returns the table's entries for a padded size. */
    @Internal
    public Array values(int size) {
        int[] extents = shape.resolve(Map.of("elements", size, "pairs", Pairs.count(size), "slots", size + 1));
        IntStream entries = switch (this) {
            case POSITION, PAIR_POSITION, SLOT -> IntStream.range(0, extents[0]);
            case PAIR_FIRST -> eachPair(size, (i, j) -> i);
            case PAIR_SECOND -> eachPair(size, (i, j) -> j);
            case PAIR_CELL -> eachPair(size, (i, j) -> j * size + i);
            case CELL_PAIR ->
                IntStream.range(0, size * size).map(c -> c / size == c % size ? 0 : Pairs.index(c / size, c % size));
            case SLOT_ELEMENT -> IntStream.rangeClosed(0, size).map(slot -> Math.max(0, slot - 1));
        };
        return Array.ofIndices(entries.toArray(), extents);
    }

    private static IntStream eachPair(int size, IntBinaryOperator entry) {
        return IntStream.range(1, size).flatMap(j -> IntStream.range(0, j).map(i -> entry.applyAsInt(i, j)));
    }
}
