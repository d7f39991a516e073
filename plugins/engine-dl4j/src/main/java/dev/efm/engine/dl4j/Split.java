package dev.efm.engine.dl4j;

import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Tensor;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A graph cut at its stop-gradients. SameDiff sends zeros through its own such operator, which costs a backward pass
 * and turns into NaN wherever a derivative behind it is infinite.
 *
 * @param stopped computes the values at the cuts
 * @param rest takes them as inputs of the same names
 */
record Split(Graph stopped, Graph rest) {
    static Split of(Graph graph, Set<String> variables) {
        Set<Tensor> varying = varying(graph.nodes(), variables);
        Map<String, Tensor> stopped = new LinkedHashMap<>();
        Map<Tensor, Tensor> rebuilt = new HashMap<>();
        for (Tensor node : graph.nodes()) {
            if (node.op() == Op.STOP_GRADIENT && varying.contains(node)) {
                String name = "~stopped/" + stopped.size();
                stopped.put(name, node);
                rebuilt.put(node, Tensor.input(name, node.shape()));
            } else {
                rebuilt.put(
                        node,
                        node.withInputs(node.inputs().stream().map(rebuilt::get).toList()));
            }
        }
        Map<String, Tensor> outputs = new LinkedHashMap<>(graph.outputs());
        outputs.replaceAll((name, node) -> Objects.requireNonNull(rebuilt.get(node)));
        Graph rest = new Graph(outputs);
        stopped.keySet().retainAll(rest.inputs().keySet());
        return new Split(new Graph(stopped), rest);
    }

    /** Returns those of the sorted nodes that SameDiff sees as functions of the variables. */
    static Set<Tensor> varying(List<Tensor> nodes, Set<String> variables) {
        Set<Tensor> varying = new HashSet<>();
        for (Tensor node : nodes) {
            boolean varies = node.op() == Op.INPUT
                    ? !node.isIndices() && variables.contains(node.name())
                    : node.op() != Op.GREATER && node.inputs().stream().anyMatch(varying::contains);
            if (varies) {
                varying.add(node);
            }
        }
        return varying;
    }
}
