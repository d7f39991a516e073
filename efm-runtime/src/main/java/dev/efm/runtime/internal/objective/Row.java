package dev.efm.runtime.internal.objective;

import dev.efm.api.plugin.Interpolant;
import dev.efm.api.state.Part;
import dev.efm.api.state.State;
import dev.efm.runtime.internal.batch.Clocks;
import java.util.Map;

/**
 * One training state, and what its loss needs.
 *
 * @param state x at s
 * @param realNoise x₀ for the rows that are present, of the parts that are not categorical
 * @param clean x₁ for the rows that are present
 * @param missing for each slot, the elements that are absent
 * @param arriving for each slot, those of them that are inserted by {@code times.to()}
 */
public record Row(
        Term term, Times times, State state, Map<Part, float[]> realNoise, State clean, int[] missing, int[] arriving) {
    /** Returns x₀. That of classes is too wide to keep for the few maps that read it, and follows from x and x₁. */
    float[] noise(Part part, Interpolant.Course course) {
        float[] kept = realNoise.get(part);
        if (kept != null) {
            return kept;
        }
        float[] levels =
                Clocks.perRow(part, state.clocks(), state.time(), clock -> course.level(clock.local(state.time())));
        float[] mixed = state.values(part);
        float[] end = clean.values(part);
        float[] noise = new float[mixed.length];
        int width = state.space().channel(part).width();
        for (int i = 0; i < noise.length; i++) {
            float level = levels[i / width];
            noise[i] = level < 1 ? (mixed[i] - level * end[i]) / (1 - level) : 0;
        }
        return noise;
    }
}
