package dev.efm.engine.onnx;

import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An input, as a model declares it.
 *
 * @param type its ONNX element type
 * @param axes its extents, or null if the model leaves even their number open
 * @param picks whether it holds the indices of a gather, where ONNX would count a negative one from the end
 */
record Port(String name, int type, @Nullable List<Axis> axes, boolean picks) {
    /** A fixed extent, or a negative one that is dynamic and may have a name. */
    record Axis(long extent, String name) {
        @Override
        public String toString() {
            return extent >= 0 ? Long.toString(extent) : name.isEmpty() ? "?" : name;
        }
    }

    /**
     * Returns what is wrong with a value, if anything.
     *
     * @param extents the dynamic extents that other inputs have settled, to which this one's are added
     */
    Optional<String> fault(Array value, Map<String, Integer> extents) {
        int[] shape = value.shape();
        boolean fits = value.isIndices() == (type != Schema.FLOAT) && (axes == null || axes.size() == shape.length);
        for (int i = 0; fits && axes != null && i < shape.length; i++) {
            Axis axis = axes.get(i);
            Integer settled = axis.name().isEmpty() ? null : extents.putIfAbsent(axis.name(), shape[i]);
            if (settled != null && settled != shape[i]) {
                return Optional.of(
                        "input " + name + " has " + axis + " = " + shape[i] + ", but it is " + settled + " elsewhere");
            }
            fits = axis.extent() < 0 || axis.extent() == shape[i];
        }
        if (fits && picks && value.isIndices() && Arrays.stream(value.indices()).anyMatch(index -> index < 0)) {
            return Optional.of("input " + name + " holds a negative index");
        }
        return fits
                ? Optional.empty()
                : Optional.of("input " + name + " must be " + (type == Schema.FLOAT ? "floats" : "indices")
                        + (axes == null ? "" : axes) + ", not " + value);
    }
}
