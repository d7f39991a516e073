package dev.efm.api.tensor;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A computation: named outputs and all that they depend on.
 *
 * @param outputs the results, in a fixed order
 */
public record Graph(Map<String, Tensor> outputs) {
    /** Copies the outputs, keeping their order. */
    public Graph {
        outputs = Collections.unmodifiableMap(new LinkedHashMap<>(outputs));
    }

    /** Returns every node that the roots depend on, once, each after its operands. */
    public static List<Tensor> sorted(Collection<Tensor> roots) {
        Set<Tensor> done = new LinkedHashSet<>();
        Deque<Tensor> pending = new ArrayDeque<>(roots);
        while (!pending.isEmpty()) {
            Tensor node = pending.getFirst();
            Optional<Tensor> missing = node.inputs().stream()
                    .filter(input -> !done.contains(input))
                    .findFirst();
            if (missing.isPresent()) {
                pending.addFirst(missing.get());
            } else {
                done.add(pending.removeFirst());
            }
        }
        return List.copyOf(done);
    }

    /** Returns every node, each after its operands. */
    public List<Tensor> nodes() {
        return sorted(outputs.values());
    }

    /** Returns the inputs that the outputs depend on, by name. */
    public Map<String, Tensor> inputs() {
        Map<String, Tensor> inputs = new LinkedHashMap<>();
        for (Tensor node : nodes()) {
            if (node.op() == Op.INPUT) {
                Tensor earlier = inputs.putIfAbsent(node.name(), node);
                if (earlier != null
                        && (!earlier.shape().equals(node.shape()) || earlier.isIndices() != node.isIndices())) {
                    throw new IllegalArgumentException("two inputs share a name: " + earlier + " and " + node);
                }
            }
        }
        return inputs;
    }
}
