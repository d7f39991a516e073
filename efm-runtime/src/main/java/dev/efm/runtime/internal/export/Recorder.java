package dev.efm.runtime.internal.export;

import dev.efm.api.plugin.Engine;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.sampling.Graphs;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** An engine that keeps what the sampler's two graphs were last fed and gave. It serves one thread. */
final class Recorder implements Engine {
    private final Engine engine;
    private final Map<String, Array> seen = new TreeMap<>();

    Recorder(Engine engine) {
        this.engine = engine;
    }

    /** Returns and forgets the arrays, named {@code GRAPH/input/NAME} or {@code GRAPH/output/NAME}. */
    Map<String, Array> take() {
        Map<String, Array> taken = new TreeMap<>(seen);
        seen.clear();
        return taken;
    }

    @Override
    public String name() {
        return engine.name();
    }

    @Override
    public String description() {
        return engine.description();
    }

    /** An export is in float32, and so are its vectors. */
    @Override
    public Engine withInt8Weights() {
        return this;
    }

    @Override
    public Program compile(Graph graph, Map<String, Array> constants) {
        String name = graph.outputs().containsKey(Graphs.moved(Part.ELEMENTS)) ? Graphs.TRANSPORT : Graphs.INSERTION;
        Program program = engine.compile(graph, constants);
        return new Program() {
            @Override
            public Set<String> inputs() {
                return program.inputs();
            }

            @Override
            public Map<String, Array> run(Map<String, Array> inputs) {
                Map<String, Array> outputs = program.run(inputs);
                seen.putAll(Weights.prefixed(name + "/input/", inputs));
                seen.putAll(Weights.prefixed(name + "/output/", outputs));
                return outputs;
            }

            @Override
            public void close() {
                program.close();
            }
        };
    }

    @Override
    public Program differentiate(Graph graph, String loss, Set<String> variables, Map<String, Array> constants) {
        return engine.differentiate(graph, loss, variables, constants);
    }
}
