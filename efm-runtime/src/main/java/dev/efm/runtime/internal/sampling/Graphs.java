package dev.efm.runtime.internal.sampling;

import dev.efm.api.UserException;
import dev.efm.api.network.Batch;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.Engine;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The graphs that sampling runs. Between them they use every parameter of a model.
 *
 * @param byName {@link #TRANSPORT}, and {@link #INSERTION} if the head uses the network
 */
public record Graphs(Map<String, Graph> byName, Map<String, Parameter> parameters) {
    /** Takes expanded states, and gives each part's moved values. */
    public static final String TRANSPORT = "transport";

    /** Takes states before expansion, and gives the head's prediction. */
    public static final String INSERTION = "insertion";

    /** Describes a model's graphs. A model that is not a flow map takes Euler steps with its diagonal. */
    public static Graphs of(Assembly model, boolean flowMap) {
        Weights weights = new Weights();
        Scope scope = weights.network(Weights.OWN, false);
        Batch jump = Inputs.batch(model.space(), Inputs.FROM, Inputs.TO);
        Outputs outputs =
                model.network().apply(scope, flowMap ? jump : Inputs.batch(model.space(), Inputs.FROM, Inputs.FROM));
        Map<String, Tensor> moved = new LinkedHashMap<>();
        jump.fields()
                .forEach((part, field) -> moved.put(
                        moved(part),
                        model.transport().move(field, model.transport().predict(outputs.of(part)))));
        Map<String, Tensor> counts = model.head()
                .predict(weights.head(), Inputs.view(model.network().apply(scope, Inputs.beforeExpansion(model))));
        Map<String, Graph> graphs = new TreeMap<>(Map.of(TRANSPORT, new Graph(moved)));
        if (!counts.isEmpty()) {
            graphs.put(INSERTION, new Graph(counts));
        }
        return new Graphs(graphs, weights.declared());
    }

    /** Returns the name of an output of {@link #TRANSPORT}. */
    public static String moved(Part part) {
        return part.key() + "/moved";
    }

    /** Returns the graphs as ONNX models, or none if no engine writes ONNX. */
    public Map<String, byte[]> toOnnx(Catalog catalog) {
        Map<String, byte[]> models = new TreeMap<>();
        writer(catalog).ifPresent(onnx -> byName.forEach((name, graph) -> models.put(name, onnx.write(graph))));
        return models;
    }

    /** Returns the first engine's way to write ONNX. */
    public static Optional<Engine.Onnx> writer(Catalog catalog) {
        return catalog.all(Kind.ENGINE).stream()
                .flatMap(engine -> engine.onnx().stream())
                .findFirst();
    }

    /** Checks that stored weights are those of these graphs. */
    public void checkFits(Map<String, Array> stored) {
        parameters.forEach((name, parameter) -> {
            if (!Weights.fits(parameter, stored.get(name))) {
                throw new UserException("these settings need the weights " + name + " " + parameter.shape()
                        + ", which the model does not have; a setting that changes the network needs training");
            }
        });
    }
}
