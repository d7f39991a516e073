package dev.efm.engine.onnx;

import ai.onnxruntime.OrtException;
import com.google.protobuf.ByteString;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.derivative.ReverseMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Internal: the engine that runs graphs, and the backward graphs of {@link ReverseMode}, on ONNX Runtime. */
public final class OnnxEngine implements Engine, Engine.Onnx {
    private final @Nullable Cuda cuda;
    private final boolean int8;

    /** Makes the engine for the processor. */
    public OnnxEngine() {
        this(null, false);
    }

    private OnnxEngine(@Nullable Cuda cuda, boolean int8) {
        this.cuda = cuda;
        this.int8 = int8;
    }

    @Override
    public String name() {
        return "onnx";
    }

    @Override
    public String description() {
        return "Trains and samples on ONNX Runtime, on the CPU or with CUDA, and writes ONNX models.";
    }

    @Override
    public Engine on(Device gpu) {
        return new OnnxEngine(Cuda.open(gpu), false);
    }

    @Override
    public Engine withInt8Weights() {
        if (cuda != null) {
            throw new UserException("8-bit weights run only on the CPU, and not on " + device());
        }
        return new OnnxEngine(null, true);
    }

    @Override
    public Device device() {
        return cuda == null ? Device.CPU : cuda.device();
    }

    @Override
    public Program compile(Graph graph, Map<String, Array> constants) {
        try {
            return new OnnxProgram(bind(write(graph), constants), cuda);
        } catch (OrtException e) {
            throw new IllegalStateException("ONNX Runtime cannot compile the graph: " + e.getMessage(), e);
        }
    }

    private BoundModel bind(byte[] model, Map<String, Array> constants) {
        return BoundModel.of(int8 ? Int8Products.rewrite(model, constants) : model, constants);
    }

    @Override
    public Program differentiate(Graph graph, String loss, Set<String> variables, Map<String, Array> constants) {
        Map<String, Tensor> outputs = new LinkedHashMap<>(graph.outputs());
        Tensor scalar = outputs.get(loss);
        if (scalar == null) {
            throw new IllegalArgumentException("the loss " + loss + " is not among the outputs " + outputs.keySet());
        }
        ReverseMode.gradients(scalar, variables)
                .forEach((name, gradient) -> outputs.put(Program.GRADIENT + name, gradient));
        return compile(new Graph(outputs), constants);
    }

    @Override
    public Optional<Onnx> onnx() {
        return Optional.of(this);
    }

    @Override
    public byte[] write(Graph graph) {
        return Lowering.write(graph);
    }

    @Override
    public byte[] write(Graph graph, Map<String, Array> constants, Map<String, String> properties) {
        Message metadata = new Message();
        new TreeMap<>(properties)
                .forEach((key, value) -> metadata.add(
                        Schema.MODEL_PROPERTY,
                        new Message().add(Schema.PROPERTY_KEY, key).add(Schema.PROPERTY_VALUE, value)));
        // Concatenated messages merge.
        return ByteString.copyFrom(BoundModel.of(write(graph), constants).bytes())
                .concat(metadata.toBytes())
                .toByteArray();
    }

    @Override
    public Program open(byte[] model, Map<String, Array> constants) {
        try {
            return new OnnxProgram(bind(model, constants), cuda);
        } catch (OrtException e) {
            throw new UserException("not an ONNX model that can run here: " + e.getMessage(), e);
        }
    }

    @Override
    public Program open(Path file) {
        try {
            return new OnnxProgram(file, cuda);
        } catch (OrtException | UserException e) {
            throw new UserException(file + " is not an ONNX model that can run here: " + e.getMessage(), e);
        }
    }
}
