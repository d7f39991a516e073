package dev.efm.runtime.internal.objective;

import dev.efm.api.state.Part;
import dev.efm.api.state.State;
import java.util.Map;

/**
 * One training state, and what its loss needs.
 *
 * @param state x at s
 * @param noise x₀ for the rows that are present
 * @param clean x₁ for those rows
 * @param missing for each slot, the elements that are absent
 * @param arriving for each slot, those of them that are inserted by {@code times.to()}
 */
public record Row(
        Term term, Times times, State state, Map<Part, float[]> noise, State clean, int[] missing, int[] arriving) {}
