package dev.efm.sdk.derivative;

import dev.efm.api.Internal;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Gradients, as graphs. */
@Internal
public final class ReverseMode {
    private ReverseMode() {}

    /**
     * Returns the gradient of a scalar by each of the named inputs that it depends on; one that is missing is zero.
     * A tie in {@link Tensor#max} or {@link Tensor#min} goes to the first operand, and entries that tie in
     * {@link Tensor#maxOver} share equally.
     */
    public static Map<String, Tensor> gradients(Tensor scalarLoss, Set<String> inputNames) {
        if (scalarLoss.rank() != 0) {
            throw new IllegalArgumentException("a loss is a scalar, not " + scalarLoss);
        }
        List<Tensor> nodes = varying(scalarLoss, inputNames);
        Map<Tensor, Adjoint> adjoints = new HashMap<>();
        nodes.forEach(node -> adjoints.put(node, new Adjoint(node.shape())));
        Map<String, Tensor> gradients = new TreeMap<>();
        for (int n = nodes.size() - 1; n >= 0; n--) {
            Tensor node = nodes.get(n);
            Tensor g = node.equals(scalarLoss)
                    ? Tensor.scalar(1)
                    : Objects.requireNonNull(adjoints.get(node)).total();
            if (node.op() == Op.INPUT) {
                gradients.merge(node.name(), g, Tensor::plus);
            }
            List<Tensor> operands = Jacobians.operands(node);
            for (int i = 0; i < operands.size(); i++) {
                Adjoint adjoint = adjoints.get(operands.get(i));
                if (adjoint != null && node.op() == Op.SLICE) {
                    adjoint.addSlice(node, g);
                } else if (adjoint != null) {
                    adjoint.add(pull(node, i, g));
                }
            }
        }
        return Collections.unmodifiableMap(gradients);
    }

    /** Returns the nodes on differentiable paths from the named inputs to the loss, each after its operands. */
    private static List<Tensor> varying(Tensor loss, Set<String> inputNames) {
        List<Tensor> nodes = Graph.sorted(List.of(loss));
        Set<Tensor> feeding = new HashSet<>(Set.of(loss));
        for (int n = nodes.size() - 1; n >= 0; n--) {
            if (feeding.contains(nodes.get(n))) {
                feeding.addAll(Jacobians.operands(nodes.get(n)));
            }
        }
        Set<Tensor> varying = new LinkedHashSet<>();
        for (Tensor node : nodes) {
            boolean varies = node.op() == Op.INPUT
                    ? inputNames.contains(node.name())
                    : Jacobians.operands(node).stream().anyMatch(varying::contains);
            if (varies && feeding.contains(node)) {
                varying.add(node);
            }
        }
        return List.copyOf(varying);
    }

    private static Tensor pull(Tensor node, int operand, Tensor g) {
        Tensor x = node.inputs().get(operand);
        List<Integer> attributes = node.attributes();
        return switch (node.op()) {
            case MATMUL -> pullProduct(node, operand, g);
            case SUM -> g.broadcastTo(x.shape());
            case REDUCE_MAX -> g.times(Jacobians.shares(node));
            case LOG_SOFTMAX -> g.minus(node.exp().times(g.sum(-1)));
            case RESHAPE -> g.reshape(x.shape());
            case TRANSPOSE ->
                g.transpose(
                        IntStream.range(0, x.rank()).map(attributes::indexOf).toArray());
            case BROADCAST -> sumTo(g, x.shape());
            case CONCAT -> {
                int axis = attributes.get(0);
                int from = node.inputs().subList(0, operand).stream()
                        .mapToInt(part -> part.dim(axis).extent())
                        .sum();
                yield g.slice(axis, from, from + x.dim(axis).extent());
            }
            case GATHER ->
                pullGather(x.shape(), attributes.get(0), node.inputs().get(1), g);
            default -> sumTo(Jacobians.times(node, operand, g), x.shape());
        };
    }

    /** Undoes broadcasting. */
    private static Tensor sumTo(Tensor g, Shape shape) {
        int added = g.rank() - shape.rank();
        return g.sum(IntStream.range(0, g.rank())
                        .filter(axis -> axis < added || !g.dim(axis).equals(shape.dim(axis - added)))
                        .toArray())
                .reshape(shape);
    }

    private static Tensor pullProduct(Tensor node, int operand, Tensor g) {
        Tensor a = node.inputs().get(0);
        Tensor b = node.inputs().get(1);
        boolean transposeA = node.attributes().get(0) == 1;
        boolean transposeB = node.attributes().get(1) == 1;
        if (operand == 0) {
            return transposeA ? b.matmul(g, transposeB, true) : g.matmul(b, false, !transposeB);
        }
        // A matrix that all leading axes share gets the sum over them: they become rows.
        Tensor left = b.rank() == 2 ? rows(a) : a;
        Tensor right = b.rank() == 2 ? rows(g) : g;
        return transposeB ? right.matmul(left, true, transposeA) : left.matmul(right, !transposeA, false);
    }

    private static Tensor rows(Tensor x) {
        return x.reshape(count(x.shape(), 0, x.rank() - 1), x.dim(-1));
    }

    /** A product with one-hot rows, because a scatter-add sums in no fixed order. */
    private static Tensor pullGather(Shape source, int axis, Tensor picks, Tensor g) {
        Dim before = count(source, 0, axis);
        Dim after = count(source, axis + 1, source.rank());
        Dim picked = picks.shape().count();
        Dim choices = source.dim(axis);
        Tensor chosen = picks.oneHot(choices).reshape(picked, choices);
        Tensor sum;
        if (before.equals(Dim.ONE)) {
            sum = chosen.matmul(g.reshape(picked, after), true, false);
        } else if (after.equals(Dim.ONE)) {
            sum = g.reshape(before, picked).matmul(chosen);
        } else {
            sum = chosen.broadcastTo(Shape.of(before, picked, choices))
                    .matmul(g.reshape(before, picked, after), true, false);
        }
        return sum.reshape(source);
    }

    private static Dim count(Shape shape, int from, int to) {
        return new Shape(shape.dims().subList(from, to)).count();
    }
}
