package dev.efm.engine.dl4j;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.nd4j.autodiff.listeners.At;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.autodiff.samediff.config.SDValue;
import org.nd4j.autodiff.samediff.internal.InferenceSession;
import org.nd4j.linalg.api.ndarray.INDArray;

/** One SameDiff graph, with a session of its own: SameDiff would keep one for every thread that ever ran it. */
final class Stage {
    private final Lowering lowering;
    private final Map<String, Tensor> outputs;
    private final Map<String, String> variables = new HashMap<>();
    private final Arena arena = new Arena();
    private Session session;

    private static final class Session extends InferenceSession {
        Session(SameDiff graph, Arena arena) {
            super(graph);
            setMmgr(arena);
        }

        Map<String, SDValue> run(List<String> wanted, Map<String, INDArray> placeholders) {
            // SameDiff never empties this set.
            freedArrays.clear();
            return output(wanted, placeholders, Map.of(), null, List.of(), List.of(), At.defaultAt())
                    .getValueOutputs();
        }
    }

    private Stage(Graph graph, Set<Tensor> varying) {
        lowering = new Lowering(graph, varying);
        outputs = new LinkedHashMap<>(graph.outputs());
        outputs.forEach((name, node) -> {
            if (!node.inputs().isEmpty()) {
                // A product with 1 is an array of its own, whatever else the node feeds.
                variables.put(name, lowering.value(node).mul(1.0).name());
            }
        });
        session = new Session(lowering.sameDiff(), arena);
    }

    static Stage forward(Graph graph) {
        return new Stage(graph, Set.of());
    }

    /** Returns the stage that also gives the gradients of a graph that has no stop-gradient on a variable's path. */
    static Stage backward(Graph graph, String loss, Set<String> variables) {
        Set<Tensor> varying = Split.varying(graph.nodes(), variables);
        Stage stage = new Stage(graph, varying);
        Tensor scalar = Objects.requireNonNull(graph.outputs().get(loss));
        if (varying.contains(scalar)) {
            stage.differentiate(scalar, reached(scalar, varying));
        }
        return stage;
    }

    static Array copy(Array value) {
        return value.isIndices()
                ? Array.ofIndices(value.indices().clone(), value.shape())
                : Array.of(value.floats().clone(), value.shape());
    }

    Map<String, Array> run(Binding binding) {
        try (arena) {
            Map<String, INDArray> placeholders = new HashMap<>();
            lowering.feeds().forEach((name, feed) -> placeholders.put(name, arena.load(feed.apply(binding))));
            Map<String, SDValue> computed =
                    variables.isEmpty() ? Map.of() : session.run(List.copyOf(variables.values()), placeholders);
            Map<String, Array> results = new LinkedHashMap<>();
            outputs.forEach((name, node) -> {
                String variable = variables.get(name);
                if (variable == null) {
                    results.put(name, copy(binding.value(node)));
                } else {
                    INDArray array =
                            Objects.requireNonNull(computed.get(variable)).getTensorValue();
                    float[] floats = new float[Math.toIntExact(array.length())];
                    array.data().asNioFloat().get(floats);
                    results.put(name, Array.of(floats, binding.resolve(node.shape())));
                }
            });
            return results;
        }
    }

    private void differentiate(Tensor loss, Collection<Tensor> inputs) {
        SameDiff forward = lowering.sameDiff();
        forward.setLossVariables(lowering.value(loss).sum());
        String[] names =
                inputs.stream().map(input -> lowering.value(input).name()).toArray(String[]::new);
        Backend.silently(() -> forward.createGradFunction(names));
        SameDiff backward = forward.getFunction("grad");
        for (Tensor input : inputs) {
            SDVariable gradient =
                    backward.getVariable(lowering.value(input).name()).getGradient();
            outputs.put(Program.GRADIENT + input.name(), input);
            variables.put(Program.GRADIENT + input.name(), gradient.name());
        }
        session = new Session(backward, arena);
    }

    /** Returns the inputs that a derivative of the loss flows to, one for each name. */
    private static Collection<Tensor> reached(Tensor loss, Set<Tensor> varying) {
        Map<String, Tensor> inputs = new TreeMap<>();
        Set<Tensor> unseen = new HashSet<>(varying);
        for (Deque<Tensor> pending = new ArrayDeque<>(List.of(loss)); !pending.isEmpty(); ) {
            Tensor node = pending.pop();
            if (node.op() == Op.INPUT) {
                inputs.put(node.name(), node);
            }
            node.inputs().stream().filter(unseen::remove).forEach(pending::push);
        }
        return inputs.values();
    }
}
