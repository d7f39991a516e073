package dev.efm.it.bench;

import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.engine.onnx.OnnxEngine;
import dev.efm.sdk.derivative.ReverseMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The ONNX engine, counting the floating-point operations of the matrix products that its programs run. */
final class CountingEngine implements Engine {
    private final Engine inner = new OnnxEngine();
    private final LongAdder operations = new LongAdder();

    @Override
    public String name() {
        return "counting";
    }

    @Override
    public String description() {
        return "Counts for the benchmark.";
    }

    long operations() {
        return operations.sum();
    }

    @Override
    public Program compile(Graph graph, Map<String, Array> constants) {
        return counted(inner.compile(graph, constants), graph, graph.nodes());
    }

    @Override
    public Program differentiate(Graph graph, String loss, Set<String> variables, Map<String, Array> constants) {
        List<Tensor> roots = new ArrayList<>(graph.outputs().values());
        roots.addAll(ReverseMode.gradients(graph.outputs().get(loss), variables).values());
        return counted(inner.differentiate(graph, loss, variables, constants), graph, Graph.sorted(roots));
    }

    private Program counted(Program program, Graph graph, List<Tensor> nodes) {
        // Operations by the dynamic extents that multiply them.
        Map<List<String>, Long> terms = new HashMap<>();
        for (Tensor node : nodes) {
            if (node.op() == Op.MATMUL) {
                Dim summed = node.inputs().get(0).dim(node.attributes().get(0) == 1 ? -2 : -1);
                Dim entries = node.shape().count();
                List<String> names = Stream.concat(entries.names().stream(), summed.names().stream())
                        .toList();
                terms.merge(names, 2L * entries.factor() * summed.factor(), Long::sum);
            }
        }
        List<Tensor> dynamic = graph.inputs().values().stream()
                .filter(input -> !input.shape().count().isFixed())
                .toList();
        return new Program() {
            @Override
            public Set<String> inputs() {
                return program.inputs();
            }

            @Override
            public Map<String, Array> run(Map<String, Array> inputs) {
                Map<String, Long> extents = extents(dynamic, inputs);
                terms.forEach((names, factor) ->
                        operations.add(names.stream().map(extents::get).reduce(factor, Math::multiplyExact)));
                return program.run(inputs);
            }

            @Override
            public void close() {
                program.close();
            }
        };
    }

    private static Map<String, Long> extents(List<Tensor> declared, Map<String, Array> inputs) {
        Map<String, Long> extents = new HashMap<>();
        for (Tensor input : declared) {
            for (int axis = 0; axis < input.rank(); axis++) {
                Dim dim = input.dim(axis);
                if (dim.names().size() == 1) {
                    extents.put(
                            dim.names().get(0), (long) inputs.get(input.name()).extent(axis) / dim.factor());
                }
            }
        }
        return extents;
    }
}
