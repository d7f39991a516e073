package dev.efm.engine.dl4j;

import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Internal: the engine whose gradients come from SameDiff's own differentiation. */
public final class Dl4jEngine implements Engine {
    @Override
    public String name() {
        return "dl4j";
    }

    @Override
    public String description() {
        return "Trains and samples on DL4J's SameDiff, with its own differentiation; slower than onnx.";
    }

    @Override
    public Program compile(Graph graph, Map<String, Array> constants) {
        Backend.load();
        return new Dl4jProgram(graph, constants, List.of(Stage.forward(graph)));
    }

    @Override
    public Program differentiate(Graph graph, String loss, Set<String> variables, Map<String, Array> constants) {
        Tensor scalar = graph.outputs().get(loss);
        if (scalar == null || scalar.rank() != 0) {
            throw new IllegalArgumentException("the loss " + loss + " is no scalar among " + graph.outputs());
        }
        Backend.load();
        Split split = Split.of(graph, variables);
        return new Dl4jProgram(
                graph,
                constants,
                List.of(Stage.forward(split.stopped()), Stage.backward(split.rest(), loss, variables)));
    }
}
