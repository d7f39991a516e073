package dev.efm.runtime.internal.training;

import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Muon's Newton-Schulz iteration, which brings a matrix's singular values near 1. It runs on the engine. */
final class Orthogonalizer implements AutoCloseable {
    private static final int ITERATIONS = 5;
    private static final String IN = "matrix";
    private static final String OUT = "orthogonal";

    private final Engine engine;
    private final Map<Shape, Program> programs = new ConcurrentHashMap<>();

    Orthogonalizer(Engine engine) {
        this.engine = engine;
    }

    float[] apply(Shape shape, float[] matrix) {
        Program program = programs.computeIfAbsent(shape, key -> engine.compile(graph(key), Map.of()));
        return Objects.requireNonNull(program.run(Map.of(IN, Array.of(matrix, shape.resolve(Map.of()))))
                        .get(OUT))
                .floats();
    }

    /** X ← (a I + b A + c A²) X with A = X Xᵀ, taken on the shorter side. The coefficients are Muon's. */
    private static Graph graph(Shape shape) {
        boolean tall = shape.dim(0).extent() > shape.dim(1).extent();
        int side = shape.dim(tall ? 1 : 0).extent();
        Array diagonal = Array.zeros(side, side);
        for (int i = 0; i < side; i++) {
            diagonal.floats()[i * side + i] = 3.4445f;
        }
        Tensor first = Tensor.constant(diagonal);
        Tensor x = Tensor.input(IN, shape);
        x = x.over(x.square().total().sqrt().plus(1e-12));
        for (int i = 0; i < ITERATIONS; i++) {
            Tensor gram = x.matmul(x, tall, !tall);
            Tensor factor =
                    gram.matmul(gram).times(2.0315).plus(gram.times(-4.7750)).plus(first);
            x = tall ? x.matmul(factor) : factor.matmul(x);
        }
        return new Graph(Map.of(OUT, x));
    }

    @Override
    public void close() {
        programs.values().forEach(Program::close);
    }
}
