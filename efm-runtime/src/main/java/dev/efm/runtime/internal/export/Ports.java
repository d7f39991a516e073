package dev.efm.runtime.internal.export;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Layout;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Inputs;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Describes the inputs and outputs of a graph to someone who has only the ONNX file. */
final class Ports {
    private static final Map<String, String> OF_ROWS = Map.of(
            Inputs.VALUES,
            "The latent of each row, and 0 for padding.",
            Inputs.MASK,
            "1 for a row that is present, and 0 for padding.",
            Inputs.FROM,
            "Each row's level at the start of the step: 0 is noise, 1 is data. A pair follows its later end.",
            Inputs.TO,
            "Each row's level at the end of the step. A pair follows its later end.",
            "moved",
            "The latent of each row at the end of the step.");

    private static final Map<String, String> OF_STATES = Map.of(
            Inputs.FROM,
            "The global time at the start of the step, from the plan.",
            Inputs.TO,
            "The global time at the end of the step, from the plan.",
            Inputs.GROWN,
            "The share of its final elements that the state is expected to hold, from the plan.",
            Inputs.LEFT,
            "The chance that an element is still to come, from the plan.",
            Inputs.SHARE,
            "The share of the missing elements that the step inserts, from the plan.",
            Inputs.ROOM,
            "The size limit, less the elements that are present.",
            Inputs.INSERTED,
            "The elements that are present and were not given.");

    private Ports() {}

    /** Returns {@code inputs} and {@code outputs}, each with a type, a shape and a meaning by name. */
    static Map<String, Object> of(Graph graph, Set<String> weights) {
        Map<String, Tensor> inputs = new TreeMap<>(graph.inputs());
        inputs.keySet().removeAll(weights);
        return Map.of(
                "inputs",
                describe(inputs, "An input of the network's own."),
                "outputs",
                describe(graph.outputs(), "A prediction of the insertion head, which its law draws counts from."));
    }

    private static Map<String, Object> describe(Map<String, Tensor> ports, String otherwise) {
        Map<String, Object> described = new TreeMap<>();
        ports.forEach((name, port) -> described.put(
                name,
                Map.of(
                        "type", port.isIndices() ? "int64" : "float32",
                        "shape",
                                port.shape().dims().stream()
                                        .map(dim -> dim.isFixed() ? (Object) dim.extent() : dim.toString())
                                        .toList(),
                        "meaning", meaning(name, otherwise))));
        return described;
    }

    private static String meaning(String name, String otherwise) {
        for (Layout layout : Layout.values()) {
            if (layout.key().equals(name)) {
                return meaning(layout);
            }
        }
        String what = name.substring(name.indexOf('/') + 1);
        if (name.startsWith(Batch.CONDITION)) {
            return "The modality's known feature '" + what + "' of each row, and 0 for padding.";
        }
        return name.equals(Batch.OPEN)
                ? "1 for each slot that can grow. Slot 0 is the whole state's, and slot k + 1 is element k's."
                : (name.startsWith("state/") ? OF_STATES : OF_ROWS).getOrDefault(what, otherwise);
    }

    private static String meaning(Layout layout) {
        return switch (layout) {
            case POSITION -> "0, 1, ..., elements - 1.";
            case PAIR_FIRST -> "The earlier element of each pair, in the order (0,1), (0,2), (1,2), (0,3), ...";
            case PAIR_SECOND -> "The later element of each pair, in the order (0,1), (0,2), (1,2), (0,3), ...";
            case PAIR_POSITION -> "0, 1, ..., pairs - 1.";
            case PAIR_CELL -> "later * elements + earlier, for each pair.";
            case CELL_PAIR -> "The pair of each two elements, and 0 on the diagonal.";
            case SLOT -> "0, 1, ..., elements.";
            case SLOT_ELEMENT -> "The element that each slot belongs to, and 0 for slot 0.";
        };
    }
}
