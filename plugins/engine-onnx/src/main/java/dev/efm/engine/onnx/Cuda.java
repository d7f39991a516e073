package dev.efm.engine.onnx;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One GPU, through ONNX Runtime's CUDA provider. Its sessions take turns, so that one run at a time holds memory. */
final class Cuda {
    private final Device device;
    private final int index;

    private Cuda(Device device) {
        this.device = device;
        this.index = device.gpu().orElseThrow();
    }

    /** Returns a GPU on which a small graph has run, or says all that is missing. */
    static Cuda open(Device device) {
        OnnxProgram.load();
        List<String> missing = new ArrayList<>();
        if (!OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA)) {
            missing.add("ONNX Runtime's GPU jar (build with -Pcuda, or depend on onnxruntime_gpu in place of"
                    + " onnxruntime; it exists for Linux and Windows on x86-64)");
        }
        CudaLibraries libraries = CudaLibraries.ofThisMachine();
        // Trying the provider unpacks 600 MB, so it is tried only when it has a chance.
        boolean hopeless = !missing.isEmpty() || libraries.lacksDriver();
        missing.addAll(libraries.missing());
        String wants = "missing:\n  " + String.join("\n  ", missing);
        if (hopeless) {
            throw new UserException("cannot use " + device + "; " + wants);
        }
        Cuda cuda = new Cuda(device);
        try {
            cuda.probe();
            return cuda;
        } catch (OrtException | IllegalArgumentException e) {
            Matcher count = Pattern.compile("Invalid device ID.* and (\\d+) \\(exclusive")
                    .matcher(String.valueOf(e.getMessage()));
            if (count.find()) {
                throw new UserException(
                        "cannot use " + device + "; GPUs are numbered from 0, and CUDA finds " + count.group(1), e);
            }
            throw new UserException(
                    "cannot use " + device + "; " + (missing.isEmpty() ? "" : wants + "\n") + "ONNX Runtime says: "
                            + String.valueOf(e.getMessage()).strip(),
                    e);
        }
    }

    /** Runs what needs each library, since cuDNN is loaded only when an operator asks for it. */
    private void probe() throws OrtException {
        Tensor x = Tensor.input("x", Shape.of(Dim.named("rows"), 3, 3));
        Graph graph = new Graph(Map.of("y", x.matmul(x).maxOver(1)));
        try (OnnxProgram program = new OnnxProgram(BoundModel.of(Lowering.write(graph), Map.of()), this)) {
            program.run(Map.of("x", Array.zeros(2, 3, 3)));
        }
    }

    Device device() {
        return device;
    }

    void addTo(OrtSession.SessionOptions options) throws OrtException {
        try (OrtCUDAProviderOptions provider = new OrtCUDAProviderOptions(index)) {
            provider.add("use_tf32", device.allowsTf32() ? "1" : "0");
            if (device.memoryLimit().isPresent()) {
                provider.add("gpu_mem_limit", Long.toString(device.memoryLimit().getAsLong()));
                provider.add("arena_extend_strategy", "kSameAsRequested");
            }
            options.addCUDA(provider);
        }
    }

    /** The limit holds for each session, and training has several, so under a limit a run gives its memory back. */
    synchronized OrtSession.Result run(OrtSession session, Map<String, OnnxTensor> inputs) throws OrtException {
        try (OrtSession.RunOptions options = new OrtSession.RunOptions()) {
            if (device.memoryLimit().isPresent()) {
                options.addRunConfigEntry("memory.enable_memory_arena_shrinkage", "gpu:" + index);
            }
            return session.run(inputs, options);
        } catch (OrtException e) {
            explain(e);
            throw e;
        }
    }

    /** Throws an error of its own for a failure that the user can mend. */
    void explain(OrtException failure) {
        String message = String.valueOf(failure.getMessage());
        if (Stream.of("Available memory of", "Failed to allocate memory", "out of memory")
                .anyMatch(message::contains)) {
            throw new UserException(
                    device + " is out of memory; lower --gpu-batch-factor"
                            + (device.memoryLimit().isPresent() ? ", or raise --gpu-memory" : ""),
                    failure);
        }
    }
}
