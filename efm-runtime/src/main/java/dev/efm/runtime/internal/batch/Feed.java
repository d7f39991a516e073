package dev.efm.runtime.internal.batch;

import dev.efm.api.UserException;
import dev.efm.api.network.Batch;
import dev.efm.api.network.Layout;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The concrete inputs for some states, padded to the largest of them. An input is built only if a program asks for it.
 * Callbacks take a state's position in the list.
 */
public final class Feed {
    private final Assembly model;
    private final List<State> states;
    private final int size;
    private final Map<String, Supplier<Array>> inputs = new HashMap<>();

    /** Feeds the states' latents, masks and conditions, and their own time as {@link Inputs#FROM}. */
    public Feed(Assembly model, List<State> states) {
        this.model = model;
        this.states = states;
        this.size = paddedSize(states.stream().mapToInt(State::size).max().orElse(0));
        for (Layout layout : Layout.values()) {
            inputs.put(layout.key(), () -> layout.values(size));
        }
        rows(Inputs.VALUES, (i, part) -> states.get(i).values(part));
        perRow(Inputs.MASK, i -> states.get(i).time(), (clock, time) -> 1);
        time(Inputs.FROM, i -> states.get(i).time());
        perSlot(Inputs.OPEN, i -> {
            boolean[] open = model.expand().openSlots(states.get(i));
            return IntStream.range(0, open.length)
                    .map(slot -> open[slot] ? 1 : 0)
                    .toArray();
        });
        for (String name : states.get(0).source().conditions().keySet()) {
            inputs.put(Batch.CONDITION + name, () -> condition(name));
        }
    }

    /** Returns the N of a batch whose largest state has this size. Two elements keep every axis from being empty. */
    public static int paddedSize(int largest) {
        return Math.max(2, largest);
    }

    /** Feeds a named global time, with each row's level and rate at it. */
    public Feed time(String name, IntToDoubleFunction times) {
        Interpolant.Course course = model.course();
        perRow(name, times, (clock, time) -> course.level(clock.local(time)));
        perRow(Inputs.rateName(name), times, (clock, time) -> course.levelRate(clock.local(time)) * clock.rate(time));
        return perState(name, times);
    }

    /** Feeds what {@link Inputs#view} declares, for jumps to these times. */
    public Feed insertion(IntToDoubleFunction targets) {
        perState(Inputs.ROOM, i -> model.space().limit() - states.get(i).size());
        perState(
                Inputs.INSERTED,
                i -> states.get(i).size() - states.get(i).source().givenCount());
        perState(Inputs.LEFT, i -> 1 - model.schedule().fraction(states.get(i).time()));
        return perState(Inputs.SHARE, i -> model.schedule().share(states.get(i).time(), targets.applyAsDouble(i)));
    }

    /** Feeds an input of each part that is as wide as its latents. */
    public Feed rows(String what, BiFunction<Integer, Part, float[]> values) {
        model.space()
                .channels()
                .forEach((part, channel) -> inputs.put(
                        Inputs.name(part, what), () -> pad(part, channel.width(), i -> values.apply(i, part))));
        return this;
    }

    /** Feeds an index for each row of each part. */
    public Feed indexPerRow(String what, BiFunction<Integer, Part, int[]> values) {
        for (Part part : model.space().parts()) {
            inputs.put(Inputs.name(part, what), () -> padIndices(part, i -> values.apply(i, part)));
        }
        return this;
    }

    public Feed perState(String what, IntToDoubleFunction values) {
        return put(Inputs.stateName(what), () -> {
            float[] column = new float[states.size()];
            for (int i = 0; i < column.length; i++) {
                column[i] = (float) values.applyAsDouble(i);
            }
            return Array.of(column, column.length, 1);
        });
    }

    public Feed indexPerState(String what, IntUnaryOperator values) {
        return put(
                Inputs.stateName(what),
                () -> Array.ofIndices(
                        IntStream.range(0, states.size()).map(values).toArray(), states.size()));
    }

    public Feed perSlot(String what, IntFunction<int[]> values) {
        return put(Inputs.slotName(what), () -> {
            Array padded = Array.zeros(states.size(), size + 1);
            for (int i = 0; i < states.size(); i++) {
                int[] slots = values.apply(i);
                for (int slot = 0; slot < slots.length; slot++) {
                    padded.floats()[i * (size + 1) + slot] = slots[slot];
                }
            }
            return padded;
        });
    }

    public Feed put(String name, Supplier<Array> value) {
        inputs.put(name, value);
        return this;
    }

    /** Returns a symbolic shape's extents for these states. */
    public int[] extents(Shape shape) {
        return shape.resolve(Map.of(
                Batch.STATES.toString(),
                states.size(),
                Batch.ELEMENTS.toString(),
                size,
                Batch.PAIRS.toString(),
                Pairs.count(size),
                Batch.SLOTS.toString(),
                size + 1));
    }

    /** Runs a program on these inputs and on weights. */
    public Map<String, Array> run(Program program, Map<String, Array> weights) {
        Map<String, Array> values = new HashMap<>();
        for (String name : program.inputs()) {
            Supplier<Array> input = inputs.get(name);
            Array value = input != null ? input.get() : weights.get(name);
            if (value == null) {
                throw new UserException(
                        "the network reads '" + name + "', which this model's data and weights do not provide");
            }
            values.put(name, value);
        }
        return program.run(values);
    }

    /** Returns one state's rows of an output [B, R, width], without the padding. */
    public float[] unpad(Array output, Part part, int state) {
        int start = state * output.extent(1) * output.extent(2);
        return Arrays.copyOfRange(
                output.floats(), start, start + part.rows(states.get(state).size()) * output.extent(2));
    }

    private interface ClockReading {
        double at(Clock clock, double time);
    }

    private void perRow(String what, IntToDoubleFunction times, ClockReading reading) {
        for (Part part : model.space().parts()) {
            inputs.put(
                    Inputs.name(part, what),
                    () -> pad(part, 1, i -> {
                        double time = times.applyAsDouble(i);
                        List<Clock> clocks = states.get(i).clocks();
                        return Clocks.perRow(part, clocks, time, clock -> reading.at(clock, time));
                    }));
        }
    }

    private Array pad(Part part, int width, IntFunction<float[]> values) {
        Array padded = Array.zeros(states.size(), part.rows(size), width);
        for (int i = 0; i < states.size(); i++) {
            float[] rows = values.apply(i);
            System.arraycopy(rows, 0, padded.floats(), i * part.rows(size) * width, rows.length);
        }
        return padded;
    }

    private Array condition(String name) {
        Condition first = states.get(0).condition(name);
        if (!first.rows().isIndices()) {
            return pad(
                    first.part(),
                    first.rows().extent(1),
                    i -> states.get(i).condition(name).rows().floats());
        }
        return padIndices(
                first.part(), i -> states.get(i).condition(name).rows().indices());
    }

    private Array padIndices(Part part, IntFunction<int[]> values) {
        int rows = part.rows(size);
        int[] padded = new int[states.size() * rows];
        for (int i = 0; i < states.size(); i++) {
            int[] indices = values.apply(i);
            System.arraycopy(indices, 0, padded, i * rows, indices.length);
        }
        return Array.ofIndices(padded, states.size(), rows);
    }
}
