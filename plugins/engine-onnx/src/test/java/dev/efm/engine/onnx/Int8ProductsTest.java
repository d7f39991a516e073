package dev.efm.engine.onnx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Int8ProductsTest {
    private static final int WIDTH = 128;
    private static final Engine EXACT = new OnnxEngine();
    private static final Engine ROUNDED = EXACT.withInt8Weights();

    private final Random random = new Random(1);

    private float[] noise(int count) {
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = (float) random.nextGaussian();
        }
        return values;
    }

    private static float[] affine(Engine engine, float[] rows, float[] matrix, float[] bias) {
        Tensor y = Tensor.input("x", Shape.of(Dim.named("rows"), WIDTH))
                .matmul(Tensor.input("w", Shape.of(WIDTH, bias.length)))
                .plus(Tensor.input("b", Shape.of(bias.length)));
        Map<String, Array> weights =
                Map.of("w", Array.of(matrix, WIDTH, bias.length), "b", Array.of(bias, bias.length));
        try (Program program = engine.compile(new Graph(Map.of("y", y)), weights)) {
            return program.run(Map.of("x", Array.of(rows, rows.length / WIDTH, WIDTH)))
                    .get("y")
                    .floats();
        }
    }

    /** Entries have a deviation of √128 = 11, and rounding to 7 and 8 bits leaves an error with a deviation of 0.16. */
    @Test
    void aLargeProductIsNearTheExactOne() {
        float[] rows = noise(5 * WIDTH);
        float[] matrix = noise(WIDTH * WIDTH);
        float[] bias = noise(WIDTH);
        float[] exact = affine(EXACT, rows, matrix, bias);

        assertThat(affine(ROUNDED, rows, matrix, bias)).isNotEqualTo(exact).containsExactly(exact, within(0.8f));
    }

    @Test
    void aSmallProductStaysExact() {
        float[] rows = noise(5 * WIDTH);
        float[] matrix = noise(WIDTH * 4);
        float[] bias = noise(4);

        assertThat(affine(ROUNDED, rows, matrix, bias)).isEqualTo(affine(EXACT, rows, matrix, bias));
    }

    @Test
    void aRowDoesNotDependOnItsNeighboursAndZerosGiveTheBias() {
        float[] matrix = noise(WIDTH * WIDTH);
        float[] bias = noise(WIDTH);
        float[] besideZeros = Arrays.copyOf(noise(WIDTH), 2 * WIDTH);
        float[] besideLarge = Arrays.copyOf(besideZeros, 7 * WIDTH);
        Arrays.fill(besideLarge, WIDTH, besideLarge.length, 1000);
        float[] result = affine(ROUNDED, besideZeros, matrix, bias);

        assertThat(affine(ROUNDED, besideLarge, matrix, bias)).startsWith(Arrays.copyOf(result, WIDTH));
        assertThat(result).endsWith(bias);
    }

    @Test
    void theLargestEntriesDoNotOverflow() {
        float[] ones = new float[WIDTH * WIDTH];
        Arrays.fill(ones, 1);

        assertThat(affine(ROUNDED, Arrays.copyOf(ones, 2 * WIDTH), ones, new float[WIDTH])[0])
                .isCloseTo(WIDTH, within(0.01f));
    }
}
