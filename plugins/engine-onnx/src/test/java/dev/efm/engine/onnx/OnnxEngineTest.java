package dev.efm.engine.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OnnxEngineTest {
    private static final Dim BATCH = Dim.named("batch");

    private final OnnxEngine engine = new OnnxEngine();
    private final Tensor x = Tensor.input("state/x", Shape.of(BATCH, 2));
    private final byte[] product =
            engine.write(new Graph(Map.of("out/y", x.matmul(Tensor.input("weight/w", Shape.of(2, 1))))));

    @Test
    void aWrittenModelTakesItsWeightsWhenOpenedOrWhenRun() {
        Array weights = Array.of(new float[] {10, 1}, 2, 1);
        Array rows = Array.of(new float[] {1, 2, 3, 4}, 2, 2);
        try (Program bound = engine.open(product, Map.of("weight/w", weights));
                Program free = engine.open(product, Map.of())) {
            assertThat(bound.inputs()).containsExactly("state/x");
            assertThat(bound.run(Map.of("state/x", rows)).get("out/y").floats()).containsExactly(12, 34);
            assertThat(free.run(Map.of("state/x", rows, "weight/w", weights))
                            .get("out/y")
                            .floats())
                    .containsExactly(12, 34);
        }
    }

    /** The outer product would take a petabyte, which no address space has. */
    @Test
    void aTensorThatDoesNotFitIsAnOutOfMemoryError() {
        Tensor column = Tensor.input("v", Shape.of(BATCH, 1));
        try (Program program = engine.compile(new Graph(Map.of("y", column.matmul(column, false, true))), Map.of())) {
            assertThatThrownBy(() -> program.run(Map.of("v", Array.zeros(1 << 24, 1))))
                    .isInstanceOf(OutOfMemoryError.class);
        }
    }

    @Test
    void equalExpressionsAreWrittenOnce() {
        Tensor shared = x.times(2).tanh();
        assertThat(engine.write(
                        new Graph(Map.of("y", x.times(2).tanh().plus(x.times(2).tanh())))))
                .isEqualTo(engine.write(new Graph(Map.of("y", shared.plus(shared)))));
    }

    @Test
    void exponentialsAreNeverSubnormal() {
        try (Program program = engine.compile(new Graph(Map.of("exp", x.exp(), "softmax", x.softmax())), Map.of())) {
            program.run(Map.of("state/x", Array.of(new float[] {0, -95}, 1, 2)))
                    .values()
                    .forEach(output -> assertThat(output.floats()).containsExactly(1, 0));
        }
    }

    @Test
    void anOutputCannotTakeTheNameOfAnotherInput() {
        assertThatThrownBy(() -> engine.write(new Graph(Map.of("state/x", x.exp()))))
                .hasMessageContaining("both named state/x");
    }

    @Test
    void weightsOfAnotherShapeAreRefused() {
        assertRefused(
                product, Map.of("weight/w", Array.zeros(3, 1)), "weight/w must be floats[2, 1], not floats[3, 1]");
    }

    @Test
    void textAndEveryTruncationOfAModelAreRefused() {
        assertRefused("hello, world".getBytes(StandardCharsets.UTF_8), Map.of(), "not an ONNX model");
        for (int length = 0; length < product.length; length++) {
            assertRefused(Arrays.copyOf(product, length), Map.of(), "not an ONNX model");
        }
    }

    @Test
    void anUnknownOperatorIsRefused() {
        assertRefused(model(graph("Conjure", "x")), Map.of(), "Conjure");
    }

    @Test
    void aForeignModelMayListItsWeightsAmongItsInputs() {
        Message graph = graph("Pow", "x", "power")
                .add(Schema.GRAPH_INPUT, Schema.value("power", Tensor.scalar(0)))
                .add(
                        Schema.GRAPH_INITIALIZER,
                        Schema.named(Schema.tensor(Array.of(new float[] {3}), Schema.FLOAT), "power"));
        try (Program program = engine.open(model(graph), Map.of())) {
            assertThat(program.inputs()).containsExactly("x");
            assertThat(program.run(Map.of("x", Array.of(new float[] {2, 3}, 1, 2)))
                            .get("y")
                            .floats())
                    .containsExactly(8, 27);
        }
    }

    @Test
    void aTensorInAnotherFileIsRefusedWhereverItIs() {
        ByteString external = new Message()
                .add(Schema.TENSOR_NAME, "w")
                .add(
                        Schema.TENSOR_EXTERNAL_DATA,
                        new Message().add(1, "location").add(2, "weights.bin"))
                .add(Schema.TENSOR_LOCATION, 1)
                .toBytes();
        Message holder = graph("Add", "x", "w").add(Schema.GRAPH_INITIALIZER, external);
        List<Message> graphs = List.of(
                holder,
                withAttribute(new Message().add(Schema.ATTRIBUTE_TENSOR, external)),
                withAttribute(new Message().add(Schema.ATTRIBUTE_GRAPH, holder)),
                graph("Relu", "x")
                        .add(Schema.GRAPH_SPARSE_INITIALIZER, new Message().add(Schema.SPARSE_VALUES, external)));
        graphs.forEach(graph -> assertRefused(model(graph), Map.of(), "keeps its tensor 'w' in another file"));
    }

    @Test
    void aFileMayKeepItsWeightsBesideItButNotElsewhere(@TempDir Path directory) throws IOException {
        Path home = Files.createDirectory(directory.resolve("model"));
        byte[] three = ByteBuffer.allocate(Float.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putFloat(3)
                .array();
        Files.write(home.resolve("weights.bin"), three);
        Files.write(directory.resolve("weights.bin"), three);

        try (Program program = engine.open(Files.write(home.resolve("beside.onnx"), adding("weights.bin")))) {
            assertThat(program.run(Map.of("x", Array.of(new float[] {2, 5}, 1, 2)))
                            .get("y")
                            .floats())
                    .containsExactly(5, 8);
        }
        for (String location : List.of("../weights.bin", "missing.bin")) {
            Path file = Files.write(home.resolve("other.onnx"), adding(location));
            assertThatThrownBy(() -> engine.open(file))
                    .isInstanceOf(UserException.class)
                    .hasMessageContaining("other.onnx");
        }
    }

    /** Returns a model that adds one float from another file. */
    private byte[] adding(String location) {
        Message weight = new Message()
                .add(Schema.TENSOR_TYPE, Schema.FLOAT)
                .add(Schema.TENSOR_NAME, "w")
                .add(
                        Schema.TENSOR_EXTERNAL_DATA,
                        new Message().add(1, "location").add(2, location))
                .add(Schema.TENSOR_LOCATION, 1);
        return model(graph("Add", "x", "w")
                .add(Schema.GRAPH_INITIALIZER, weight)
                .add(Schema.GRAPH_INPUT, Schema.value("w", Tensor.scalar(0))));
    }

    private Message withAttribute(Message attribute) {
        return graph("Relu", "x").add(Schema.GRAPH_NODE, new Message().add(Schema.NODE_ATTRIBUTE, attribute));
    }

    private Message graph(String operator, String... operands) {
        Message node = new Message().add(Schema.NODE_OPERATOR, operator).add(Schema.NODE_OUTPUT, "y");
        Arrays.stream(operands).forEach(operand -> node.add(Schema.NODE_INPUT, operand));
        return new Message()
                .add(Schema.GRAPH_NODE, node)
                .add(Schema.GRAPH_INPUT, Schema.value("x", x))
                .add(Schema.GRAPH_OUTPUT, Schema.value("y", x));
    }

    private static byte[] model(Message graph) {
        return new Message()
                .add(Schema.MODEL_IR_VERSION, 3)
                .add(Schema.MODEL_GRAPH, graph)
                .add(Schema.MODEL_OPSET, new Message().add(Schema.OPSET_NUMBER, 9))
                .toBytes()
                .toByteArray();
    }

    private void assertRefused(byte[] model, Map<String, Array> constants, String message) {
        assertThatThrownBy(() -> engine.open(model, constants))
                .isInstanceOf(UserException.class)
                .hasMessageContaining(message);
    }
}
