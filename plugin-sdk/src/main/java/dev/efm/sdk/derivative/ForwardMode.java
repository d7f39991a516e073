package dev.efm.sdk.derivative;

import dev.efm.api.Internal;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Jacobian-vector products, as graphs. */
@Internal
public final class ForwardMode {
    private ForwardMode() {}

    /**
     * Returns the derivative of each output along the seeds, in the output's shape.
     *
     * @param seeds the tangent of any nodes, each in its node's shape. A seeded node is a leaf: nothing flows into it
     *     from its operands. Inputs of one name share a seed.
     */
    public static List<Tensor> tangents(List<Tensor> outputs, Map<Tensor, Tensor> seeds) {
        Map<String, Tensor> named = new HashMap<>();
        seeds.forEach((node, seed) -> {
            if (node.isIndices() || seed.isIndices() || !node.shape().equals(seed.shape())) {
                throw new IllegalArgumentException(seed + " cannot be the tangent of " + node);
            }
            if (node.op() == Op.INPUT) {
                named.put(node.name(), seed);
            }
        });
        Map<Tensor, Tensor> tangents = new HashMap<>(seeds);
        for (Tensor node : Graph.sorted(outputs)) {
            if (!tangents.containsKey(node)) {
                Tensor tangent = node.op() == Op.INPUT ? named.get(node.name()) : tangent(node, tangents);
                if (tangent != null) {
                    tangents.put(node, tangent);
                }
            }
        }
        return outputs.stream()
                .map(output -> tangents.getOrDefault(output, Jacobians.zeros(output.shape())))
                .toList();
    }

    /** Returns null for a tangent that is zero. */
    private static @Nullable Tensor tangent(Tensor node, Map<Tensor, Tensor> tangents) {
        List<Tensor> operands = Jacobians.operands(node);
        if (node.op() == Op.CONCAT && operands.stream().anyMatch(tangents::containsKey)) {
            return node.withInputs(operands.stream()
                    .map(part -> tangents.getOrDefault(part, Jacobians.zeros(part.shape())))
                    .toList());
        }
        Tensor sum = null;
        for (int i = 0; i < operands.size(); i++) {
            Tensor d = tangents.get(operands.get(i));
            if (d != null) {
                Tensor term = push(node, i, d);
                sum = sum == null ? term : sum.plus(term);
            }
        }
        return sum == null ? null : sum.broadcastTo(node.shape());
    }

    private static Tensor push(Tensor node, int operand, Tensor d) {
        return switch (node.op()) {
            case MATMUL, SUM, RESHAPE, TRANSPOSE, BROADCAST, SLICE, GATHER -> {
                // Linear in each operand.
                List<Tensor> operands = new ArrayList<>(node.inputs());
                operands.set(operand, d);
                yield node.withInputs(operands);
            }
            case REDUCE_MAX ->
                d.times(Jacobians.shares(node)).sum(node.attributes().get(0));
            case LOG_SOFTMAX -> d.minus(d.times(node.exp()).sum(-1));
            default -> Jacobians.times(node, operand, d);
        };
    }
}
