package dev.efm.runtime.internal.batch;

import dev.efm.api.state.Clock;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Reads the clock of every row of a part. */
public final class Clocks {
    private Clocks() {}

    /** Returns a reading for each row. A pair follows whichever end is behind at this time, or else started later. */
    public static float[] perRow(Part part, List<Clock> clocks, double time, ToDoubleFunction<Clock> reading) {
        int size = clocks.size();
        float[] elements = new float[size];
        double[] local = new double[size];
        for (int i = 0; i < size; i++) {
            elements[i] = (float) reading.applyAsDouble(clocks.get(i));
            local[i] = clocks.get(i).local(time);
        }
        if (part == Part.ELEMENTS) {
            return elements;
        }
        float[] pairs = new float[Pairs.count(size)];
        for (int j = 1, row = 0; j < size; j++) {
            for (int i = 0; i < j; i++) {
                boolean firstLeads =
                        local[i] == local[j] ? isEarlier(clocks.get(i), clocks.get(j)) : local[i] > local[j];
                pairs[row++] = elements[firstLeads ? j : i];
            }
        }
        return pairs;
    }

    private static boolean isEarlier(Clock first, Clock second) {
        return first.end() == second.end() ? first.start() < second.start() : first.end() < second.end();
    }
}
