package dev.efm.api.state;

import dev.efm.api.tensor.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A sample on its way from noise to data: the paper's x_t with its local times. Instances are immutable; do not change
 * the arrays that they hand out.
 *
 * <p>A state of n elements has n + 1 <em>slots</em> at which it can grow. Slot 0 belongs to the state as a whole and
 * slot k + 1 to element k; in a sequence, those are the gaps. The expand operator decides what they mean.
 */
public final class State {
    private final Space space;
    private final Datum source;
    private final int[] origins;
    private final List<Clock> clocks;
    private final Map<Part, float[]> values;
    private final double time;

    private State(
            Space space, Datum source, int[] origins, List<Clock> clocks, Map<Part, float[]> values, double time) {
        this(space, source, origins, clocks, values, time, false);
    }

    /** A clean state stores no rows for its classes: they are the source's, and as wide as a vocabulary when one-hot. */
    private State(
            Space space,
            Datum source,
            int[] origins,
            List<Clock> clocks,
            Map<Part, float[]> values,
            double time,
            boolean isClean) {
        for (Part part : space.parts()) {
            int expected = part.rows(origins.length) * space.channel(part).width();
            float[] rows = values.get(part);
            boolean fits = rows == null ? isClean : rows.length == expected;
            if (!fits || clocks.size() != origins.length) {
                throw new IllegalArgumentException(
                        origins.length + " elements need as many clocks, and " + expected + " values of " + part.key());
            }
        }
        this.space = space;
        this.source = source;
        this.origins = origins;
        this.clocks = List.copyOf(clocks);
        this.values = Map.copyOf(values);
        this.time = time;
    }

    /** Returns the state at time 0: the given elements of a prompt, and nothing else. */
    public static State start(Space space, Datum prompt) {
        int[] given = IntStream.range(0, prompt.size()).filter(prompt::isGiven).toArray();
        return clean(space, prompt, given, Collections.nCopies(given.length, Clock.GIVEN), 0);
    }

    /** Returns chosen elements of a datum with their clean values, one-hot where they are classes. */
    public static State clean(Space space, Datum datum, int[] elements, List<Clock> clocks, double time) {
        Map<Part, float[]> values = new EnumMap<>(Part.class);
        space.channels().forEach((part, channel) -> {
            if (!channel.categorical()) {
                int width = channel.width();
                int[] rows = rowsOf(part, elements);
                float[] dense = new float[rows.length * width];
                for (int row = 0; row < rows.length; row++) {
                    System.arraycopy(datum.values(part).floats(), rows[row] * width, dense, row * width, width);
                }
                values.put(part, dense);
            }
        });
        return new State(space, datum, elements.clone(), clocks, values, time, true);
    }

    /** Turns a choice of elements into the choice of a part's rows. A pair with a new end is new. */
    private static int[] rowsOf(Part part, int[] elements) {
        if (part == Part.ELEMENTS) {
            return elements.clone();
        }
        int[] rows = new int[Pairs.count(elements.length)];
        for (int j = 1, row = 0; j < elements.length; j++) {
            for (int i = 0; i < j; i++) {
                boolean fresh = elements[i] == Placement.NEW || elements[j] == Placement.NEW;
                rows[row++] = fresh ? Placement.NEW : Pairs.index(elements[i], elements[j]);
            }
        }
        return rows;
    }

    /**
     * Returns the expanded state. Old rows are copied; each new element, and each pair that touches one, starts as
     * noise with a clock that runs from now to 1.
     */
    public State insert(Placement placement, Prior prior) {
        int[] previous = placement.previous();
        int[] kept =
                Arrays.stream(previous).filter(p -> p != Placement.NEW).sorted().toArray();
        if (!Arrays.equals(kept, IntStream.range(0, size()).toArray()) || previous.length > space.limit()) {
            throw new IllegalArgumentException("a placement keeps each of the " + size()
                    + " elements once, within the limit of " + space.limit() + ", unlike " + Arrays.toString(previous));
        }
        int[] grownOrigins = new int[previous.length];
        List<Clock> grownClocks = new ArrayList<>();
        for (int i = 0; i < previous.length; i++) {
            boolean fresh = previous[i] == Placement.NEW;
            grownOrigins[i] = fresh ? placement.planned()[i] : origins[previous[i]];
            grownClocks.add(fresh ? new Clock(time, 1) : clocks.get(previous[i]));
        }
        Map<Part, float[]> grown = new EnumMap<>(Part.class);
        for (Part part : space.parts()) {
            int width = space.channel(part).width();
            int[] rows = rowsOf(part, previous);
            float[] old = values(part);
            float[] noise = prior.draw(part, rows.length - part.rows(size()));
            float[] merged = new float[rows.length * width];
            for (int row = 0, used = 0; row < rows.length; row++) {
                boolean fresh = rows[row] == Placement.NEW;
                System.arraycopy(fresh ? noise : old, (fresh ? used++ : rows[row]) * width, merged, row * width, width);
            }
            grown.put(part, merged);
        }
        return new State(space, source, grownOrigins, grownClocks, grown, time);
    }

    /** Returns the same elements with other values, at another time. */
    public State moved(Map<Part, float[]> newValues, double newTime) {
        return new State(space, source, origins, clocks, newValues, newTime);
    }

    /** Returns the same values with other clocks, for an operator whose elements finish early. */
    public State withClocks(List<Clock> newClocks) {
        return new State(space, source, origins, newClocks, values, time, true);
    }

    /** Returns the nearest datum: the most likely class of each categorical row, and real rows as they are. */
    public Datum round() {
        Map<Part, Array> rounded = new EnumMap<>(Part.class);
        space.channels().forEach((part, channel) -> {
            int rows = part.rows(size());
            rounded.put(
                    part,
                    channel.categorical()
                            ? Array.ofIndices(classes(part), rows)
                            : Array.of(values(part), rows, channel.width()));
        });
        Datum datum = Datum.of(rounded).withGiven(i -> clocks.get(i).equals(Clock.GIVEN));
        for (String name : source.conditions().keySet()) {
            datum = datum.withCondition(name, condition(name));
        }
        return datum;
    }

    private static int[] argmax(float[] values, int width) {
        int[] best = new int[values.length / width];
        for (int row = 0; row < best.length; row++) {
            for (int k = 1; k < width; k++) {
                if (values[row * width + k] > values[row * width + best[row]]) {
                    best[row] = k;
                }
            }
        }
        return best;
    }

    /** Returns a condition of the source for the rows that are present. Rows that the source lacks are zero. */
    public Condition condition(String name) {
        Condition whole = Objects.requireNonNull(source.conditions().get(name), name);
        int[] rows = rowsOf(whole.part(), origins);
        if (whole.rows().isIndices()) {
            int[] all = whole.rows().indices();
            Arrays.setAll(rows, row -> rows[row] == Placement.NEW ? 0 : all[rows[row]]);
            return new Condition(whole.part(), Array.ofIndices(rows, rows.length));
        }
        int width = whole.rows().extent(1);
        float[] picked = new float[rows.length * width];
        for (int row = 0; row < rows.length; row++) {
            if (rows[row] != Placement.NEW) {
                System.arraycopy(whole.rows().floats(), rows[row] * width, picked, row * width, width);
            }
        }
        return new Condition(whole.part(), Array.of(picked, rows.length, width));
    }

    /** Returns, for each slot read as a gap, whether the source lets elements be inserted there. */
    public boolean[] openGaps() {
        boolean[] open = new boolean[size() + 1];
        for (int gap = 0, givenBefore = 0; gap <= size(); gap++) {
            open[gap] = !source.isClosed(givenBefore);
            if (gap < size() && clocks.get(gap).equals(Clock.GIVEN)) {
                givenBefore++;
            }
        }
        return open;
    }

    /** Returns the space that the state is in. */
    public Space space() {
        return space;
    }

    /** Returns the prompt that the state grows from or, in training, the example that it was made from. */
    public Datum source() {
        return source;
    }

    /** Returns which element of {@link #source()} an element is, or {@link Placement#NEW}. */
    public int origin(int element) {
        return origins[element];
    }

    /** Returns the number of elements present: the paper's d(t). */
    public int size() {
        return origins.length;
    }

    /** Returns the global time. */
    public double time() {
        return time;
    }

    /** Returns each element's clock. A pair's local time is the lesser of its two ends'. */
    public List<Clock> clocks() {
        return clocks;
    }

    /** Returns the latent values of a part, [rows · width]. */
    public float[] values(Part part) {
        float[] stored = values.get(part);
        if (stored != null) {
            return stored;
        }
        int width = space.channel(part).width();
        int[] classes = classes(part);
        float[] oneHot = new float[classes.length * width];
        for (int row = 0; row < classes.length; row++) {
            oneHot[row * width + classes[row]] = 1;
        }
        return oneHot;
    }

    /** Returns the most likely class of each row of a categorical part. */
    public int[] classes(Part part) {
        int width = space.channel(part).width();
        float[] stored = values.get(part);
        if (stored != null) {
            return argmax(stored, width);
        }
        int[] all = source.values(part).indices();
        return Arrays.stream(rowsOf(part, origins))
                .map(row -> Objects.checkIndex(all[row], width))
                .toArray();
    }
}
