package dev.efm.engine.dl4j;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.nd4j.autodiff.samediff.NameScope;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.api.buffer.DataType;

/**
 * Translates a tensor graph to those SameDiff operators whose gradients work. A scalar is held as a vector of one entry.
 * Whatever depends on indices or extents alone is computed outside, and fed through a placeholder.
 */
final class Lowering {
    private final SameDiff sd = SameDiff.create();
    private final Map<Tensor, SDVariable> values = new HashMap<>();
    private final Map<List<?>, SDVariable> placeholders = new HashMap<>();
    private final Map<String, Function<Binding, Array>> feeds = new HashMap<>();
    private final Set<Tensor> varying;

    /** Lowers a graph, of whose nodes those that are {@code varying} will be differentiated. */
    Lowering(Graph graph, Set<Tensor> varying) {
        this.varying = varying;
        for (Tensor node : graph.nodes()) {
            if (!node.inputs().isEmpty()) {
                // SameDiff finds a free name by counting up from 1; a scope for each node keeps that short.
                NameScope scope = sd.withNameScope("n" + values.size());
                value(node);
                scope.close();
            }
        }
    }

    SameDiff sameDiff() {
        return sd;
    }

    /** Returns how to fill each placeholder. */
    Map<String, Function<Binding, Array>> feeds() {
        return feeds;
    }

    SDVariable value(Tensor node) {
        if (!values.containsKey(node)) {
            values.put(node, lower(node));
        }
        return Objects.requireNonNull(values.get(node));
    }

    private SDVariable lower(Tensor node) {
        int[] attributes =
                node.attributes().stream().mapToInt(Integer::intValue).toArray();
        Tensor x = node.inputs().isEmpty() ? node : node.inputs().get(0);
        return switch (node.op()) {
            case INPUT -> floats(List.of("input", node.name()), binding -> binding.value(node));
            case CONSTANT -> floats(List.of("constant", node), binding -> node.value());
            case ADD -> operand(node, 0).add(operand(node, 1));
            case SUB -> operand(node, 0).sub(operand(node, 1));
            case MUL -> operand(node, 0).mul(operand(node, 1));
            case DIV -> operand(node, 0).div(operand(node, 1));
            case MAX -> sd.math().max(filling(node, 0), losingTies(node, -Float.MAX_VALUE));
            case MIN -> sd.math().min(filling(node, 0), losingTies(node, Float.MAX_VALUE));
            case GREATER -> operand(node, 0).gt(operand(node, 1)).castTo(DataType.FLOAT);
            case EXP -> sd.math().exp(value(x));
            case LOG -> sd.math().log(value(x));
            case SQRT -> sd.math().sqrt(value(x));
            case SIN -> sd.math().sin(value(x));
            case COS -> sd.math().cos(value(x));
            case TANH -> sd.math().tanh(value(x));
            case SIGMOID -> sd.nn().sigmoid(value(x));
            case RELU -> sd.nn().relu(value(x), 0);
            case MATMUL -> product(node, attributes[0] == 1, attributes[1] == 1);
            case SUM -> reshape(sd.sum(reducible(x), true, attributes), node.shape());
            case REDUCE_MAX -> reshape(sd.max(reducible(x), true, attributes), node.shape());
            case SOFTMAX -> reshape(sd.nn().softmax(value(flatten(x, 1)), 1), node.shape());
            case LOG_SOFTMAX -> {
                // SameDiff's own throws in its backward pass.
                Tensor shifted = x.minus(x.maxOver(-1));
                yield value(shifted.minus(shifted.exp().sum(-1).log()));
            }
            case NORMALIZE -> {
                // SameDiff's standardize has no ε.
                Tensor centred = x.minus(x.sum(-1).times(1.0 / x.width()));
                Tensor variance = centred.square().sum(-1).times(1.0 / x.width());
                yield value(centred.over(variance.plus(Tensor.NORM_EPSILON).sqrt()));
            }
            case RESHAPE -> reshape(value(x), node.shape());
            case TRANSPOSE -> x.rank() < 2 ? value(x) : sd.permute(value(x), attributes);
            case BROADCAST -> broadcast(operand(node, 0), node.shape());
            case CONCAT ->
                sd.concat(attributes[0], node.inputs().stream().map(this::value).toArray(SDVariable[]::new));
            case SLICE -> slice(x, attributes[0], attributes[1], attributes[2]);
            case GATHER -> reshape(gather(x, attributes[0], node.inputs().get(1)), node.shape());
            case ONE_HOT ->
                reshape(
                        floats(List.of("oneHot", node), binding -> binding.oneHot(binding.value(x), node.dim(-1))),
                        node.shape());
            case STOP_GRADIENT -> value(x);
        };
    }

    /** Returns an operand with as many axes as its node. */
    private SDVariable operand(Tensor node, int index) {
        Tensor x = node.inputs().get(index);
        List<Dim> dims = new ArrayList<>(Collections.nCopies(node.rank() - x.rank(), Dim.ONE));
        dims.addAll(x.shape().dims());
        return value(x.reshape(new Shape(dims)));
    }

    /** Returns an operand in its node's shape: the gradients of SameDiff's max and min are wrong if they broadcast. */
    private SDVariable filling(Tensor node, int index) {
        return value(node.inputs().get(index).broadcastTo(node.shape()));
    }

    /** Returns the operand of a reduction. ND4J throws if it has to reduce a row or a column along its short side. */
    private SDVariable reducible(Tensor x) {
        return value(x.rank() == 2 ? x.reshape(x.dim(0), x.dim(1), 1) : x);
    }

    /** Returns the second operand, moved away where it ties: SameDiff would give the whole gradient to both. */
    private SDVariable losingTies(Tensor node, double shift) {
        SDVariable b = filling(node, 1);
        if (!varying.contains(node.inputs().get(1))) {
            return b;
        }
        return b.add(filling(node, 0).eq(b).castTo(DataType.FLOAT).mul(shift));
    }

    private SDVariable product(Tensor node, boolean transposeA, boolean transposeB) {
        Tensor b = node.inputs().get(1);
        int kept = b.rank() == 2 ? 1 : 2;
        SDVariable left = value(flatten(node.inputs().get(0), kept));
        return reshape(sd.mmul(left, value(flatten(b, kept)), transposeA, transposeB, false), node.shape());
    }

    private SDVariable slice(Tensor x, int axis, int from, int to) {
        int[] begin = new int[x.rank()];
        int[] size = new int[x.rank()];
        Arrays.fill(size, -1);
        begin[axis] = from;
        size[axis] = to - from;
        return sd.slice(value(x), begin, size);
    }

    /** Returns [before, picks, after]. SameDiff's gather has no working gradient, but a product with one-hot rows has. */
    private SDVariable gather(Tensor x, int axis, Tensor picks) {
        Dim choices = x.dim(axis);
        Dim before = count(x, 0, axis);
        Dim after = count(x, axis + 1, x.rank());
        Tensor blocks = x.reshape(before, choices, after);
        if (!varying.contains(x)) {
            SDVariable indices = placeholder(
                    List.of("picks", picks, choices), DataType.INT32, binding -> binding.picks(picks, choices));
            return sd.gather(value(blocks), indices, 1);
        }
        SDVariable rows = floats(
                List.of("rows", picks, choices), binding -> binding.oneHot(binding.picks(picks, choices), choices));
        SDVariable picked = sd.mmul(rows, value(blocks.transpose(1, 0, 2).reshape(choices, before.times(after))));
        return sd.permute(reshape(picked, Shape.of(picks.shape().count(), before, after)), 1, 0, 2);
    }

    /** SameDiff's broadcast has no gradient. */
    private SDVariable broadcast(SDVariable x, Shape shape) {
        return x.add(floats(List.of("zeros", shape), binding -> Array.zeros(binding.resolve(shape))));
    }

    private SDVariable reshape(SDVariable x, Shape shape) {
        Shape held = shape.rank() == 0 ? Shape.of(1) : shape;
        return sd.reshape(
                x,
                placeholder(
                        List.of("shape", held),
                        DataType.INT32,
                        binding -> Array.ofIndices(binding.resolve(held), held.rank())));
    }

    private SDVariable floats(List<?> key, Function<Binding, Array> feed) {
        return placeholder(key, DataType.FLOAT, feed);
    }

    private SDVariable placeholder(List<?> key, DataType type, Function<Binding, Array> feed) {
        return placeholders.computeIfAbsent(key, unseen -> {
            SDVariable placeholder = sd.placeHolder("fed" + feeds.size(), type, (long[]) null);
            feeds.put(placeholder.name(), feed);
            return placeholder;
        });
    }

    /** Merges all axes but the last few into one. */
    private static Tensor flatten(Tensor x, int kept) {
        List<Dim> dims = new ArrayList<>(x.shape().dims().subList(x.rank() - kept, x.rank()));
        dims.add(0, count(x, 0, x.rank() - kept));
        return x.reshape(new Shape(dims));
    }

    private static Dim count(Tensor x, int from, int to) {
        return new Shape(x.shape().dims().subList(from, to)).count();
    }
}
