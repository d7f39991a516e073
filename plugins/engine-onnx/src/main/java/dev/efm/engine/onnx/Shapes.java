package dev.efm.engine.onnx;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Writes the nodes that need extents, which for dynamic axes are read from the shapes of the inputs. */
final class Shapes {
    private final ModelWriter model;
    private final Collection<Tensor> inputs;
    private final Map<String, View> views = new HashMap<>();

    /** A value before it was reshaped. */
    private record View(String source, Shape shape) {}

    Shapes(ModelWriter model, Collection<Tensor> inputs) {
        this.model = model;
        this.inputs = inputs;
    }

    /** Returns the product of the extents of axes {@code from} (inclusive) to {@code to} (exclusive). */
    static Dim count(Shape shape, int from, int to) {
        return new Shape(shape.dims().subList(from, to)).count();
    }

    String reshape(String value, Shape from, Shape to) {
        View view = views.getOrDefault(value, new View(value, from));
        if (view.shape().equals(to)) {
            return view.source();
        }
        String target = to.dims().stream().filter(dim -> !dim.isFixed()).count() > 1
                ? extents(to)
                : model.integers(to.dims().stream()
                        .mapToInt(dim -> dim.isFixed() ? dim.extent() : -1)
                        .toArray());
        String reshaped = model.node("Reshape", view.source(), target);
        views.put(reshaped, view);
        model.declare(reshaped, to);
        return reshaped;
    }

    /** Returns the shape in which a value was made, which saves a Reshape to whatever can work on it as it was. */
    Shape made(String value, Shape shape) {
        return views.getOrDefault(value, new View(value, shape)).shape();
    }

    /** Returns [..., k] as a matrix whose rows are all the leading axes. */
    static Shape rows(Shape shape) {
        return Shape.of(count(shape, 0, shape.rank() - 1), shape.dim(-1));
    }

    String expand(String value, Shape from, Shape to) {
        if (from.equals(to)) {
            return value;
        }
        String expanded = model.node("Expand", value, extents(to));
        model.declare(expanded, to);
        return expanded;
    }

    String ones(Shape shape) {
        if (!shape.count().isFixed()) {
            return expand(model.scalar(1), Shape.of(), shape);
        }
        float[] ones = new float[shape.count().extent()];
        Arrays.fill(ones, 1);
        return model.constant(Array.of(ones, shape.resolve(Map.of())));
    }

    /** Returns the integers 0 to extent − 1. */
    String range(Dim extent) {
        return model.node(
                "Range",
                model.constant(Array.ofIndices(new int[] {0})),
                model.node("Squeeze", extent(extent)),
                model.constant(Array.ofIndices(new int[] {1})));
    }

    private String extents(Shape shape) {
        if (shape.count().isFixed()) {
            return model.integers(shape.resolve(Map.of()));
        }
        return model.node(
                "Concat",
                Map.of("axis", 0),
                shape.dims().stream().map(this::extent).toArray(String[]::new));
    }

    /** Returns a vector of one integer. */
    private String extent(Dim dim) {
        Stream<String> fixed =
                dim.isFixed() || dim.factor() > 1 ? Stream.of(model.integers(dim.factor())) : Stream.of();
        return Stream.concat(dim.names().stream().map(this::read), fixed)
                .reduce((left, right) -> model.node("Mul", left, right))
                .orElseThrow();
    }

    private String read(String name) {
        for (Tensor input : inputs) {
            int axis = input.shape().dims().indexOf(Dim.named(name));
            if (axis >= 0) {
                return model.node("Shape", Map.of("start", axis, "end", axis + 1), input.name());
            }
        }
        throw new IllegalArgumentException(
                "the extent '" + name + "' is unknown: no input that the outputs depend on has it as an axis");
    }
}
