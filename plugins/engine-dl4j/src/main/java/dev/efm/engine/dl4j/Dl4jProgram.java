package dev.efm.engine.dl4j;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Runs stages in turn, each on the inputs and the results of those before it. Runs take turns. */
final class Dl4jProgram implements Program {
    private final Collection<Tensor> declared;
    private final Map<String, Array> constants = new HashMap<>();
    private final Set<String> fed = new LinkedHashSet<>();
    private final List<Stage> stages;
    private boolean closed;

    Dl4jProgram(Graph graph, Map<String, Array> constants, List<Stage> stages) {
        this.declared = graph.inputs().values();
        this.stages = stages;
        Set<Dim> known = declared.stream()
                .flatMap(input -> input.shape().dims().stream())
                .collect(Collectors.toSet());
        for (Tensor node : graph.nodes()) {
            for (String name : node.shape().count().names()) {
                if (!known.contains(Dim.named(name))) {
                    throw new IllegalArgumentException("the extent '" + name
                            + "' is unknown: no input that the outputs depend on has it as an axis");
                }
            }
        }
        for (Tensor input : declared) {
            Array constant = constants.get(input.name());
            if (constant == null) {
                fed.add(input.name());
            } else {
                this.constants.put(input.name(), Stage.copy(constant));
            }
        }
    }

    @Override
    public Set<String> inputs() {
        return Collections.unmodifiableSet(fed);
    }

    @Override
    public synchronized Map<String, Array> run(Map<String, Array> inputs) {
        if (closed) {
            throw new IllegalStateException("the program is closed");
        }
        Binding binding = Binding.of(declared, name -> (fed.contains(name) ? inputs : constants).get(name));
        Map<String, Array> results = Map.of();
        for (Stage stage : stages) {
            binding.values().putAll(results);
            results = stage.run(binding);
        }
        return results;
    }

    @Override
    public synchronized void close() {
        // Each run has freed its own arrays.
        closed = true;
    }
}
