package dev.efm.testkit.internal;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** The inputs of graphs that test engines, and values for them. */
public final class Operands {
    public static final Dim B = Dim.named("batch");
    public static final Dim N = Dim.named("rows");
    public static final Dim P = Dim.named("picks");

    private Operands() {}

    public static Tensor input(String name, Object... axes) {
        return Tensor.input(name, Shape.of(axes));
    }

    public static Array vector(float... values) {
        return Array.of(values, values.length);
    }

    public static Map<String, Integer> extents(int batch, int rows, int picks) {
        return Map.of("batch", batch, "rows", rows, "picks", picks);
    }

    /**
     * Draws every input. Floats are distinct points of one grid in ±1.5 that avoids 0, so that no small step crosses a
     * kink; those of an input named "positive" are shifted up by 2. Indices lie below the extent N.
     */
    public static Map<String, Array> draw(Graph graph, Map<String, Integer> extents, long seed) {
        Random random = new Random(seed);
        int half = graph.inputs().values().stream()
                                .mapToInt(input -> input.shape().count().resolve(extents))
                                .sum()
                        / 2
                + 1;
        List<Float> grid = new ArrayList<>();
        IntStream.range(-half, half).forEach(i -> grid.add(1.5f * (i + 0.5f) / half));
        Collections.shuffle(grid, random);
        Iterator<Float> points = grid.iterator();
        Map<String, Array> values = new HashMap<>();
        graph.inputs().forEach((name, input) -> {
            Array floats = Array.zeros(input.shape().resolve(extents));
            for (int i = 0; i < floats.length(); i++) {
                floats.floats()[i] = points.next() + (name.equals("positive") ? 2 : 0);
            }
            int[] indices = random.ints(floats.length(), 0, N.resolve(extents)).toArray();
            values.put(name, input.isIndices() ? Array.ofIndices(indices, floats.shape()) : floats);
        });
        return values;
    }
}
