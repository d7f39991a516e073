package dev.efm.testkit.internal;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Tensor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Evaluates a graph entry by entry in double precision, from the definition of each operator. */
public final class Reference {
    private final Map<String, double[]> inputs;
    private final Map<String, Integer> extents;
    private final Map<Tensor, double[]> values = new HashMap<>();
    private final Reference base;

    public Reference(Map<String, Array> inputs, Map<String, Integer> extents) {
        this.inputs = new HashMap<>();
        inputs.forEach((name, value) -> this.inputs.put(name, doubles(value)));
        this.extents = extents;
        this.base = this;
    }

    private Reference(Reference from) {
        this.inputs = new HashMap<>(from.inputs);
        this.extents = from.extents;
        this.base = from.base;
    }

    public static double[] doubles(Array value) {
        return IntStream.range(0, value.length())
                .mapToDouble(i -> value.isIndices() ? (double) value.indices()[i] : value.floats()[i])
                .toArray();
    }

    /** Returns the evaluation a step away along a direction. Stopped values stay where they were. */
    public Reference moved(Map<String, double[]> direction, double step) {
        Reference moved = new Reference(this);
        direction.forEach((name, d) -> moved.inputs.put(
                name,
                IntStream.range(0, d.length)
                        .mapToDouble(i -> input(name)[i] + step * d[i])
                        .toArray()));
        return moved;
    }

    public double[] value(Tensor node) {
        if (!values.containsKey(node)) {
            values.put(
                    node,
                    switch (node.op()) {
                        case INPUT -> input(node.name());
                        case CONSTANT -> doubles(node.value());
                        case RESHAPE -> value(node.inputs().get(0));
                        case STOP_GRADIENT -> base.value(node.inputs().get(0));
                        default ->
                            positions(node).mapToDouble(at -> entry(node, at)).toArray();
                    });
        }
        return Objects.requireNonNull(values.get(node));
    }

    private double[] input(String name) {
        return Objects.requireNonNull(inputs.get(name), name);
    }

    private double entry(Tensor node, int[] at) {
        Tensor a = node.inputs().get(0);
        Tensor b = node.inputs().get(node.inputs().size() - 1);
        List<Integer> attributes = node.attributes();
        int last = at.length - 1;
        return switch (node.op()) {
            case ADD -> get(a, at) + get(b, at);
            case SUB -> get(a, at) - get(b, at);
            case MUL -> get(a, at) * get(b, at);
            case DIV -> get(a, at) / get(b, at);
            case MAX -> Math.max(get(a, at), get(b, at));
            case MIN -> Math.min(get(a, at), get(b, at));
            case GREATER -> get(a, at) > get(b, at) ? 1 : 0;
            case EXP -> Math.exp(get(a, at));
            case LOG -> Math.log(get(a, at));
            case SQRT -> Math.sqrt(get(a, at));
            case SIN -> Math.sin(get(a, at));
            case COS -> Math.cos(get(a, at));
            case TANH -> Math.tanh(get(a, at));
            case SIGMOID -> 1 / (1 + Math.exp(-get(a, at)));
            case RELU -> Math.max(get(a, at), 0);
            case BROADCAST -> get(a, at);
            case MATMUL -> product(a, attributes.get(0) == 1, b, attributes.get(1) == 1, at);
            case SUM -> sum(a, attributes, at);
            case REDUCE_MAX -> along(a, attributes.get(0), at).max().orElseThrow();
            case SOFTMAX ->
                Math.exp(get(a, at)) / along(a, last, at).map(Math::exp).sum();
            case LOG_SOFTMAX ->
                get(a, at) - Math.log(along(a, last, at).map(Math::exp).sum());
            case NORMALIZE -> {
                double mean = along(a, last, at).average().orElseThrow();
                double variance = along(a, last, at)
                        .map(v -> (v - mean) * (v - mean))
                        .average()
                        .orElseThrow();
                yield (get(a, at) - mean) / Math.sqrt(variance + 1e-5);
            }
            case TRANSPOSE ->
                get(
                        a,
                        IntStream.rangeClosed(0, last)
                                .map(axis -> at[attributes.indexOf(axis)])
                                .toArray());
            case CONCAT -> joined(node.inputs(), attributes.get(0), at);
            case SLICE -> get(a, with(at, attributes.get(0), at[attributes.get(0)] + attributes.get(1)));
            case GATHER -> {
                int axis = attributes.get(0);
                int pick = (int) get(b, Arrays.copyOfRange(at, axis, axis + b.rank()));
                yield get(
                        a,
                        IntStream.range(0, a.rank())
                                .map(k -> k < axis ? at[k] : k == axis ? pick : at[k + b.rank() - 1])
                                .toArray());
            }
            case ONE_HOT -> get(a, Arrays.copyOf(at, last)) == at[last] ? 1 : 0;
            case INPUT, CONSTANT, RESHAPE, STOP_GRADIENT -> throw new AssertionError(node);
        };
    }

    private double product(Tensor a, boolean transposeA, Tensor b, boolean transposeB, int[] at) {
        int row = at.length - 2;
        int column = at.length - 1;
        return IntStream.range(0, a.dim(transposeA ? -2 : -1).resolve(extents))
                .mapToDouble(k -> get(a, transposeA ? with(with(at, column, at[row]), row, k) : with(at, column, k))
                        * get(b, transposeB ? with(with(at, row, at[column]), column, k) : with(at, row, k)))
                .sum();
    }

    private double sum(Tensor x, List<Integer> axes, int[] at) {
        if (axes.isEmpty()) {
            return get(x, at);
        }
        return IntStream.range(0, x.dim(axes.get(0)).resolve(extents))
                .mapToDouble(k -> sum(x, axes.subList(1, axes.size()), with(at, axes.get(0), k)))
                .sum();
    }

    private double joined(List<Tensor> parts, int axis, int[] at) {
        int extent = parts.get(0).dim(axis).extent();
        return at[axis] < extent
                ? get(parts.get(0), at)
                : joined(parts.subList(1, parts.size()), axis, with(at, axis, at[axis] - extent));
    }

    private DoubleStream along(Tensor x, int axis, int[] at) {
        return IntStream.range(0, x.dim(axis).resolve(extents)).mapToDouble(k -> get(x, with(at, axis, k)));
    }

    /** Reads one entry, broadcasting. */
    private double get(Tensor x, int[] at) {
        int offset = 0;
        for (int axis = 0; axis < x.rank(); axis++) {
            int extent = x.dim(axis).resolve(extents);
            offset = offset * extent + (extent == 1 ? 0 : at[at.length - x.rank() + axis]);
        }
        return value(x)[offset];
    }

    private Stream<int[]> positions(Tensor node) {
        int[] shape = node.shape().resolve(extents);
        return IntStream.range(0, node.shape().count().resolve(extents)).mapToObj(offset -> {
            int[] at = new int[shape.length];
            int rest = offset;
            for (int axis = shape.length - 1; axis >= 0; axis--) {
                at[axis] = rest % shape[axis];
                rest /= shape[axis];
            }
            return at;
        });
    }

    private static int[] with(int[] at, int axis, int position) {
        int[] changed = at.clone();
        changed[axis] = position;
        return changed;
    }
}
