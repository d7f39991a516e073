package dev.efm.api.state;

import dev.efm.api.tensor.Array;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A clean sample in a model's own terms: a training example, a prompt to grow from, or a result.
 *
 * <p>An element is <em>given</em> when the user supplies it: it is present from the start, with its clock at 1. In a
 * prompt, an element that is not given is <em>planned</em>: its conditions are known, and its values are ignored.
 * Instances are immutable.
 */
public final class Datum {
    private final int size;
    private final Map<Part, Array> values;
    private final Map<String, Condition> conditions;
    private final BitSet given;
    private final BitSet closed;

    private Datum(Map<Part, Array> values, Map<String, Condition> conditions, BitSet given, BitSet closed) {
        this.size = Objects.requireNonNull(values.get(Part.ELEMENTS), "a datum needs elements")
                .extent(0);
        this.values = Map.copyOf(values);
        this.conditions = Map.copyOf(conditions);
        this.given = given;
        this.closed = closed;
        values.forEach(this::checkRows);
        conditions.values().forEach(condition -> checkRows(condition.part(), condition.rows()));
    }

    private void checkRows(Part part, Array rows) {
        if (rows.extent(0) != part.rows(size)) {
            throw new IllegalArgumentException(
                    size + " elements have " + part.rows(size) + " rows of " + part.key() + ", not " + rows.extent(0));
        }
    }

    /** Returns a datum from the rows of each part: class indices [rows], or floats [rows, width]. */
    public static Datum of(Map<Part, Array> values) {
        return new Datum(values, Map.of(), new BitSet(), new BitSet());
    }

    /** Returns a set or a sequence, from class indices [n] or floats [n, width]. */
    public static Datum of(Array elements) {
        return of(Map.of(Part.ELEMENTS, elements));
    }

    /** Returns a graph, whose pairs are numbered as in {@link Pairs}. */
    public static Datum of(Array elements, Array pairs) {
        return of(Map.of(Part.ELEMENTS, elements, Part.PAIRS, pairs));
    }

    /** Returns the datum with no elements: the prompt of unconditional sampling. */
    public static Datum empty(Space space) {
        Map<Part, Array> values = new EnumMap<>(Part.class);
        space.channels()
                .forEach((part, channel) -> values.put(
                        part,
                        channel.categorical() ? Array.ofIndices(new int[0], 0) : Array.zeros(0, channel.width())));
        return of(values);
    }

    /** Returns this datum with one more condition. */
    public Datum withCondition(String name, Condition condition) {
        Map<String, Condition> more = new HashMap<>(conditions);
        more.put(name, condition);
        return new Datum(values, more, given, closed);
    }

    /** Returns this datum with exactly the elements that pass the test given. */
    public Datum withGiven(IntPredicate isGiven) {
        BitSet chosen = new BitSet();
        IntStream.range(0, size).filter(isGiven).forEach(chosen::set);
        return new Datum(values, conditions, chosen, closed);
    }

    /**
     * Returns this datum with nothing to be inserted in some gaps between its given elements, as a template needs. Gap
     * k lies before the k-th given element, and the last gap after them all.
     */
    public Datum withClosedGaps(IntPredicate isClosed) {
        BitSet chosen = new BitSet();
        IntStream.rangeClosed(0, givenCount()).filter(isClosed).forEach(chosen::set);
        return new Datum(values, conditions, given, chosen);
    }

    /** Returns the number of elements. */
    public int size() {
        return size;
    }

    /** Returns the rows of a part. */
    public Array values(Part part) {
        return Objects.requireNonNull(values.get(part), part.key());
    }

    /** Returns the conditions, by name. */
    public Map<String, Condition> conditions() {
        return conditions;
    }

    /** Returns whether an element is given. */
    public boolean isGiven(int element) {
        return given.get(element);
    }

    /** Returns how many elements are given. */
    public int givenCount() {
        return given.cardinality();
    }

    /** Returns whether the gap after this many given elements is closed. */
    public boolean isClosed(int gap) {
        return closed.get(gap);
    }
}
