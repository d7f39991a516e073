package dev.efm.api.plugin;

import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs tensor graphs, with or without gradients. Native code loads on first use, not when the plugin is found. */
public interface Engine extends Plugin {
    /**
     * Compiles a graph.
     *
     * @param constants values for those inputs that never change, such as frozen weights; unused ones are ignored
     */
    Program compile(Graph graph, Map<String, Array> constants);

    /**
     * Compiles a graph together with the gradient of one of its outputs.
     *
     * @param loss the name of a scalar output
     * @param variables the inputs to differentiate by. Each one that the loss depends on adds the output
     *     {@link Program#GRADIENT} + its name; a gradient that is missing is zero.
     * @param constants values for those inputs that never change; unused ones are ignored
     */
    Program differentiate(Graph graph, String loss, Set<String> variables, Map<String, Array> constants);

    /**
     * Returns this engine on a GPU.
     *
     * @throws UserException saying what is missing, if it cannot run there
     */
    default Engine on(Device gpu) {
        throw new UserException("cannot use " + gpu + "; the engine " + name() + " runs only on the CPU");
    }

    /**
     * Returns this engine with its large products by constant matrices done in 8-bit integers, which is faster and less
     * exact. A row of a batch must still not depend on the others.
     *
     * @throws UserException if it cannot do that
     */
    default Engine withInt8Weights() {
        throw new UserException("the engine " + name() + " has no 8-bit weights; leave sample.int8 off");
    }

    /** Returns where its programs run. */
    default Device device() {
        return Device.CPU;
    }

    /** Returns the engine's way to write and run ONNX models, if it has one. */
    default Optional<Onnx> onnx() {
        return Optional.empty();
    }

    /** Writes and runs ONNX models. */
    interface Onnx {
        /** Returns the graph as an ONNX model with the same inputs, outputs and dynamic dimensions. */
        byte[] write(Graph graph);

        /**
         * Returns the graph as an ONNX model for other programs to run.
         *
         * @param constants values that the model holds in place of inputs; unused ones are ignored
         * @param properties its metadata
         */
        byte[] write(Graph graph, Map<String, Array> constants, Map<String, String> properties);

        /**
         * Opens an ONNX model whose inputs and outputs are floats or integers.
         *
         * @param constants values for those inputs that never change; unused ones are ignored
         * @throws UserException if the bytes are not a self-contained ONNX model
         */
        Program open(byte[] model, Map<String, Array> constants);

        /**
         * Opens a user's ONNX file, which may keep its weights in files beside it, as one over 2 GB must.
         *
         * @throws UserException naming the file, if it is not an ONNX model that can run here
         */
        Program open(Path file);
    }
}
