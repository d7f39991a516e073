package dev.efm.engine.onnx;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Program;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One ONNX Runtime session, which any number of threads run side by side. */
final class OnnxProgram implements Program {
    /**
     * Passes whose work {@link Lowering} has done. The first always reports a change, so that all passes run ten times:
     * seconds, on a training graph.
     */
    private static final String NEEDLESS_PASSES =
            "GemmTransposeFusion;CommonSubexpressionElimination;ReshapeFusion;MatMulAddFusion;TransposeOptimizer";

    private final OrtEnvironment environment;
    private final OrtSession session;
    private final @Nullable Cuda cuda;
    private final List<Port> ports;
    private final Set<String> names;
    private final Deque<Feed> idle = new ConcurrentLinkedDeque<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    private interface Source {
        OrtSession open(OrtEnvironment environment, OrtSession.SessionOptions options) throws OrtException;
    }

    OnnxProgram(BoundModel model, @Nullable Cuda cuda) throws OrtException {
        this((environment, options) -> environment.createSession(model.bytes(), options), model.inputs(), cuda);
    }

    /** ONNX Runtime reads the file itself, and takes external weights only from the file's own directory. */
    OnnxProgram(Path file, @Nullable Cuda cuda) throws OrtException {
        this(
                (environment, options) ->
                        environment.createSession(file.toAbsolutePath().toString(), options),
                null,
                cuda);
    }

    private OnnxProgram(Source source, @Nullable List<Port> declared, @Nullable Cuda cuda) throws OrtException {
        this.cuda = cuda;
        environment = load();
        try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
            options.setIntraOpNumThreads(1);
            options.setInterOpNumThreads(1);
            options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
            options.setOptimizationLevel(OrtSession.SessionOptions.OptLevel.EXTENDED_OPT);
            // A plan would be kept for every shape of batch that was ever seen.
            options.setMemoryPatternOptimization(false);
            options.addConfigEntry("session.load_model_format", "ONNX");
            options.addConfigEntry("optimization.disable_specified_optimizers", NEEDLESS_PASSES);
            if (cuda != null) {
                cuda.addTo(options);
            }
            session = source.open(environment, options);
        } catch (OrtException e) {
            if (cuda != null) {
                cuda.explain(e);
            }
            throw e;
        }
        try {
            session.getOutputInfo().values().forEach(output -> port("output", output));
            ports = declared != null
                    ? declared
                    : session.getInputInfo().values().stream()
                            .map(input -> port("input", input))
                            .toList();
        } catch (UserException e) {
            session.close();
            throw e;
        }
        names = Collections.unmodifiableSet(
                new LinkedHashSet<>(ports.stream().map(Port::name).toList()));
    }

    /** Leaves the extents for ONNX Runtime to check. */
    private static Port port(String side, NodeInfo node) {
        Map<OnnxJavaType, Integer> types = Map.of(
                OnnxJavaType.FLOAT, Schema.FLOAT, OnnxJavaType.INT32, Schema.INT32, OnnxJavaType.INT64, Schema.INT64);
        Integer type = node.getInfo() instanceof TensorInfo info ? types.get(info.type) : null;
        if (type == null) {
            throw new UserException(
                    side + " " + node.getName() + " of the ONNX model holds neither 32-bit floats nor integers");
        }
        return new Port(node.getName(), type, null, false);
    }

    @Override
    public Set<String> inputs() {
        return names;
    }

    @Override
    public Map<String, Array> run(Map<String, Array> inputs) {
        if (closed.get()) {
            throw new IllegalStateException("the program is closed");
        }
        Feed feed = Objects.requireNonNullElseGet(idle.poll(), Feed::new);
        try (OrtSession.Result result = compute(feed.load(environment, ports, inputs))) {
            Map<String, Array> outputs = new LinkedHashMap<>();
            for (Map.Entry<String, OnnxValue> output : result) {
                outputs.put(output.getKey(), copy((OnnxTensor) output.getValue()));
            }
            return outputs;
        } catch (OrtException e) {
            if (String.valueOf(e.getMessage()).matches("(?s).*(bad_alloc|Failed to allocate memory).*")) {
                throw (OutOfMemoryError) new OutOfMemoryError("ONNX Runtime's own, outside the Java heap").initCause(e);
            }
            throw new IllegalArgumentException("ONNX Runtime cannot run on these inputs: " + e.getMessage(), e);
        } finally {
            feed.release();
            idle.push(feed);
        }
    }

    private OrtSession.Result compute(Map<String, OnnxTensor> inputs) throws OrtException {
        return cuda == null ? session.run(inputs) : cuda.run(session, inputs);
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            idle.clear();
            try {
                session.close();
            } catch (OrtException e) {
                throw new IllegalStateException("ONNX Runtime cannot close its session", e);
            }
        }
    }

    static OrtEnvironment load() {
        try {
            OrtEnvironment environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "efm");
            environment.setTelemetry(false);
            return environment;
        } catch (LinkageError | OrtException e) {
            throw new UserException(
                    "engine onnx cannot load its native library on " + System.getProperty("os.name") + " "
                            + System.getProperty("os.arch") + "; check that programs may be written to and run from "
                            + System.getProperty("java.io.tmpdir") + ", or use --engine dl4j",
                    e);
        }
    }

    /** The buffers that a tensor hands out are copies on the heap. */
    private static Array copy(OnnxTensor tensor) {
        int[] shape = narrow(tensor.getInfo().getShape());
        return switch (tensor.getInfo().type) {
            case FLOAT -> Array.of(tensor.getFloatBuffer().array(), shape);
            case INT32 -> Array.ofIndices(tensor.getIntBuffer().array(), shape);
            default -> Array.ofIndices(narrow(tensor.getLongBuffer().array()), shape);
        };
    }

    private static int[] narrow(long[] values) {
        return Arrays.stream(values).mapToInt(Math::toIntExact).toArray();
    }
}
