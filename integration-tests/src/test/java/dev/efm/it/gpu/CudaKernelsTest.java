package dev.efm.it.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.engine.onnx.OnnxEngine;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.sdk.derivative.ReverseMode;
import dev.efm.testkit.internal.Expressions;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An operator with no CUDA kernel would send its tensors to the host and back at every run. */
class CudaKernelsTest {
    /** Operators that the CUDA provider of ONNX Runtime 1.28 takes at opset 17. Check a new one before adding it. */
    private static final Set<String> ON_CUDA = Set.of("""
            Abs Add ArgMax Cast Ceil Clip Concat ConstantOfShape Conv Cos CumSum Div Einsum Elu Equal Erf Exp Expand
            Flatten Floor Gather GatherElements Gemm Greater GreaterOrEqual HardSigmoid Identity
            InstanceNormalization LayerNormalization LeakyRelu Less LessOrEqual Log LogSoftmax MatMul Max Min Mul Neg
            PRelu Pad Pow Range Reciprocal ReduceL2 ReduceLogSumExp ReduceMax ReduceMean ReduceMin ReduceSum
            ReduceSumSquare Relu Reshape Round Selu Shape Sigmoid Sign Sin Size Slice Softmax Softplus Softsign Split
            Sqrt Squeeze Sub Sum Tanh Tile Transpose Trilu Unsqueeze Where
            """.strip().split("\\s+", -1));

    private static final int MODEL_GRAPH = 7;
    private static final int GRAPH_NODE = 1;
    private static final int NODE_OPERATOR = 4;

    private static Stream<ByteString> field(ByteString message, int number) {
        try {
            return UnknownFieldSet.parseFrom(message).getField(number).getLengthDelimitedList().stream();
        } catch (InvalidProtocolBufferException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Set<String> operators(Stream<byte[]> models) {
        return models.flatMap(model -> field(ByteString.copyFrom(model), MODEL_GRAPH))
                .flatMap(graph -> field(graph, GRAPH_NODE))
                .flatMap(node -> field(node, NODE_OPERATOR))
                .map(ByteString::toStringUtf8)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The expressions use every operator in each form that the lowering treats apart. */
    @Test
    void everyOperatorThatTheLoweringEmitsHasAKernel() {
        Set<String> emitted = operators(Expressions.all().values().stream().map(y -> {
            Set<String> variables = new Graph(Map.of("y", y))
                    .inputs().values().stream()
                            .filter(input -> !input.isIndices())
                            .map(Tensor::name)
                            .collect(Collectors.toSet());
            Map<String, Tensor> outputs = new TreeMap<>(Map.of("value", y));
            ReverseMode.gradients(y.square().total(), variables)
                    .forEach((name, gradient) -> outputs.put(Program.GRADIENT + name, gradient));
            return new OnnxEngine().write(new Graph(outputs));
        }));
        assertThat(emitted).contains("Gemm", "Gather", "HardSigmoid").isSubsetOf(ON_CUDA);
    }

    @Test
    void soHasEveryOperatorOfTheShippedModels() {
        Catalog catalog = new Catalog(getClass().getClassLoader(), List.of());
        Set<String> stored = operators(catalog.all(Kind.MODEL).stream()
                .flatMap(model -> ModelFile.open(catalog, model.name()).graphs().values().stream()));
        assertThat(stored).contains("Gemm").isSubsetOf(ON_CUDA);
    }
}
