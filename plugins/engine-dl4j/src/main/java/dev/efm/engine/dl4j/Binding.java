package dev.efm.engine.dl4j;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The values of one run.
 *
 * @param values by input name
 * @param extents the value of each dynamic dimension
 */
record Binding(Map<String, Array> values, Map<String, Integer> extents) {
    /** Checks values against the inputs that they are for: native code would read past a short one. */
    static Binding of(Collection<Tensor> inputs, Function<String, @Nullable Array> source) {
        Binding binding = new Binding(new HashMap<>(), new HashMap<>());
        for (Tensor input : inputs) {
            Array value = source.apply(input.name());
            if (value == null) {
                throw new IllegalArgumentException("input " + input.name() + " is missing");
            }
            if (value.isIndices() != input.isIndices() || value.shape().length != input.rank()) {
                throw misfit(input, value);
            }
            binding.values.put(input.name(), value);
            binding.settleExtents(input, value);
        }
        for (Tensor input : inputs) {
            if (!Arrays.equals(
                    binding.resolve(input.shape()), binding.value(input).shape())) {
                throw misfit(input, binding.value(input));
            }
        }
        return binding;
    }

    /** Returns the numbers of an input or a constant. */
    Array value(Tensor leaf) {
        return leaf.op() == Op.CONSTANT ? leaf.value() : Objects.requireNonNull(values.get(leaf.name()));
    }

    int[] resolve(Shape shape) {
        return shape.resolve(extents);
    }

    /** Returns indices as one row, having checked that each lies in 0 to choices − 1. */
    Array picks(Tensor picks, Dim choices) {
        int limit = choices.resolve(extents);
        int[] indices = value(picks).indices();
        for (int index : indices) {
            if (index < 0 || index >= limit) {
                throw new IllegalArgumentException(picks + " holds " + index + ", outside 0.." + (limit - 1));
            }
        }
        return Array.ofIndices(indices, indices.length);
    }

    /** Returns [indices, classes]; the row of an index that is no class is zero. */
    Array oneHot(Array indices, Dim classes) {
        int width = classes.resolve(extents);
        Array rows = Array.zeros(indices.length(), width);
        for (int row = 0; row < indices.length(); row++) {
            int index = indices.indices()[row];
            if (index >= 0 && index < width) {
                rows.floats()[row * width + index] = 1;
            }
        }
        return rows;
    }

    private void settleExtents(Tensor input, Array value) {
        for (int axis = 0; axis < input.rank(); axis++) {
            Dim dim = input.dim(axis);
            if (value.extent(axis) == 0) {
                throw new IllegalArgumentException("input " + input.name() + " is empty: " + value);
            }
            if (dim.factor() == 1 && dim.names().size() == 1) {
                int settled = Objects.requireNonNullElse(
                        extents.putIfAbsent(dim.names().get(0), value.extent(axis)), value.extent(axis));
                if (settled != value.extent(axis)) {
                    throw new IllegalArgumentException("input " + input.name() + " has " + dim + " = "
                            + value.extent(axis) + ", but it is " + settled + " elsewhere");
                }
            }
        }
    }

    private static IllegalArgumentException misfit(Tensor input, Array value) {
        return new IllegalArgumentException("input " + input.name() + " must be "
                + (input.isIndices() ? "indices" : "floats") + input.shape() + ", not " + value);
    }
}
