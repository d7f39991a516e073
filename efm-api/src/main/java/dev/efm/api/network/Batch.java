package dev.efm.api.network;

import dev.efm.api.Internal;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/**
 * B states, padded to N elements and P = N(N − 1)/2 pairs, about to jump from s to t. N is at least 2, even when the
 * states are empty. A network's output for a state must depend neither on padding nor on the other states.
 *
 * @param fields the elements, and the pairs if the space has them
 * @param from the global time s, [B, 1]
 * @param to the global time t, [B, 1]
 * @param grown the share α of its final elements that a state is expected to hold, [B, 1]
 */
public record Batch(Map<Part, Field> fields, Tensor from, Tensor to, Tensor grown) {
    /** The number of states, B. */
    public static final Dim STATES = Dim.named("batch");

    /** The padded number of elements, N. */
    public static final Dim ELEMENTS = Dim.named("elements");

    /** The padded number of pairs, P. */
    public static final Dim PAIRS = Dim.named("pairs");

    /** The padded number of slots, N + 1. */
    public static final Dim SLOTS = Dim.named("slots");

    /** The prefix of the inputs that hold conditions. */
    @Internal
    public static final String CONDITION = "condition/";

    /** The name of the input that {@link #openSlots} reads. */
    @Internal
    public static final String OPEN = "slots/open";

    /** Copies the fields. */
    public Batch {
        fields = Collections.unmodifiableMap(new EnumMap<>(fields));
    }

    /** Returns the padded number of rows of a part. */
    public static Dim rows(Part part) {
        return part == Part.ELEMENTS ? ELEMENTS : PAIRS;
    }

    /** Returns the field of a part. */
    public Field field(Part part) {
        return Objects.requireNonNull(fields.get(part), part.key());
    }

    /** Returns whether s and t are one input, so that a network can leave out what only a jump needs. */
    public boolean isDiagonal() {
        return from.op() == Op.INPUT && to.op() == Op.INPUT && from.name().equals(to.name());
    }

    /** Returns 1 for each slot at which a state can grow, such as the blanks of a template, [B, N + 1]. */
    public Tensor openSlots() {
        return Tensor.input(OPEN, Shape.of(STATES, SLOTS));
    }

    /** Returns a condition that holds indices, [B, R]. Padding and unplanned rows are 0. */
    public Tensor indexCondition(String name, Part part) {
        return Tensor.indexInput(CONDITION + name, Shape.of(STATES, rows(part)));
    }

    /** Returns a condition that holds floats, [B, R, width]. Padding and unplanned rows are 0. */
    public Tensor condition(String name, Part part, int width) {
        return Tensor.input(CONDITION + name, Shape.of(STATES, rows(part), width));
    }
}
