package dev.efm.runtime.internal.batch;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;

/** The symbolic inputs of graphs. {@link Feed} fills them, under the same names. */
public final class Inputs {
    public static final String VALUES = "values";
    public static final String MASK = "mask";
    public static final String FROM = "from";
    public static final String TO = "to";
    public static final String GROWN = "grown";
    public static final String OPEN = "open";
    public static final String ROOM = "room";
    public static final String SHARE = "share";
    public static final String INSERTED = "inserted";
    public static final String LEFT = "left";

    private Inputs() {}

    static String name(Part part, String what) {
        return part.key() + "/" + what;
    }

    static String stateName(String what) {
        return "state/" + what;
    }

    static String slotName(String what) {
        return "slots/" + what;
    }

    static String rateName(String time) {
        return time + "-rate";
    }

    /** Returns [B, R, width]. */
    public static Tensor rows(Part part, String what, int width) {
        return Tensor.input(name(part, what), Shape.of(Batch.STATES, Batch.rows(part), width));
    }

    /** Returns one index for each row, [B, R]. */
    public static Tensor indexPerRow(Part part, String what) {
        return Tensor.indexInput(name(part, what), Shape.of(Batch.STATES, Batch.rows(part)));
    }

    /** Returns the derivative of each row's level at a named time, [B, R, 1]. */
    public static Tensor rate(Part part, String time) {
        return rows(part, rateName(time), 1);
    }

    /** Returns one number for each state, [B, 1]. */
    public static Tensor perState(String what) {
        return Tensor.input(stateName(what), Shape.of(Batch.STATES, 1));
    }

    /** Returns one index for each state, [B]. */
    public static Tensor indexPerState(String what) {
        return Tensor.indexInput(stateName(what), Shape.of(Batch.STATES));
    }

    /** Returns one number for each slot, [B, N + 1]. */
    public static Tensor perSlot(String what) {
        return Tensor.input(slotName(what), Shape.of(Batch.STATES, Batch.SLOTS));
    }

    /** Returns the fed states, about to jump between two named times. Each call makes nodes of its own. */
    public static Batch batch(Space space, String from, String to) {
        Map<Part, Field> fields = new EnumMap<>(Part.class);
        space.channels()
                .forEach((part, channel) -> fields.put(
                        part,
                        new Field(
                                rows(part, VALUES, channel.width()),
                                rows(part, from, 1),
                                rows(part, to, 1),
                                rows(part, MASK, 1))));
        return new Batch(fields, perState(from), perState(to), perState(GROWN));
    }

    /** Returns a batch with other latents. */
    public static Batch withValues(Batch batch, Function<Part, Tensor> values) {
        Map<Part, Field> fields = new EnumMap<>(Part.class);
        batch.fields()
                .forEach((part, field) ->
                        fields.put(part, new Field(values.apply(part), field.from(), field.to(), field.mask())));
        return new Batch(fields, batch.from(), batch.to(), batch.grown());
    }

    /** Returns the fed states as an insertion head's network sees them. */
    public static Batch beforeExpansion(Assembly model) {
        return batch(model.space(), FROM, model.head().isTwoTime() ? TO : FROM);
    }

    /** Returns what an insertion head is shown, given the network's outputs. */
    public static InsertionHead.View view(Outputs features) {
        return new InsertionHead.View(
                features, perSlot(OPEN), perState(ROOM), perState(SHARE), perState(INSERTED), perState(LEFT));
    }
}
