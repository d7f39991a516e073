package dev.efm.runtime.internal.training;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Program;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.objective.Term;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Losses and gradients, summed over shards in the order that they are added. */
public final class Totals {
    private final Map<String, Double> losses = new TreeMap<>();
    private final Map<String, float[]> anchors = new TreeMap<>();
    private final Map<String, float[]> consistency;
    private final boolean surgery;

    /** With surgery, the consistency term's gradient is kept apart until {@link #gradient}. */
    public Totals(boolean surgery) {
        this.surgery = surgery;
        this.consistency = surgery ? new TreeMap<>() : anchors;
    }

    /** Adds a program's outputs, and takes over their storage. */
    void add(Term term, Map<String, Array> outputs) {
        String prefix = Program.GRADIENT + Weights.OWN;
        outputs.forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                accumulate(
                        term == Term.CONSISTENCY ? consistency : anchors,
                        name.substring(prefix.length()),
                        value.floats());
            } else {
                losses.merge(name, (double) value.floats()[0], Double::sum);
            }
        });
    }

    private static void accumulate(Map<String, float[]> sums, String name, float[] value) {
        float[] sum = sums.putIfAbsent(name, value);
        if (sum != null) {
            addScaled(sum, value, 1);
        }
    }

    static void addScaled(float[] sum, float[] value, float scale) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += scale * value[i];
        }
    }

    /** Returns each loss, summed over the examples. */
    public Map<String, Double> losses() {
        return Collections.unmodifiableMap(losses);
    }

    /**
     * Returns the summed gradient, by parameter; one that is missing is zero. Gradient surgery turns g + c into
     * g + c − (c·g / g·g) g when the consistency gradient c opposes the rest, g.
     */
    public Map<String, float[]> gradient() {
        if (surgery && !consistency.isEmpty()) {
            double overlap = dot(anchors, consistency);
            if (overlap < 0) {
                float extra = (float) (-overlap / dot(anchors, anchors));
                anchors.values().forEach(values -> addScaled(values, values, extra));
            }
            consistency.forEach((name, values) -> accumulate(anchors, name, values));
            consistency.clear();
        }
        return anchors;
    }

    static double dot(Map<String, float[]> left, Map<String, float[]> right) {
        double sum = 0;
        for (Map.Entry<String, float[]> entry : left.entrySet()) {
            float[] a = entry.getValue();
            float[] b = right.get(entry.getKey());
            for (int i = 0; b != null && i < a.length; i++) {
                sum += (double) a[i] * b[i];
            }
        }
        return sum;
    }
}
