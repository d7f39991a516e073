package dev.efm.engine.onnx;

import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Writes entrywise operators of two operands. ONNX Runtime pays about as much for starting on each contiguous span of
 * a broadcast as for 64 entries, so an operand that would make spans shorter is first repeated by cheaper means.
 */
final class Broadcasts {
    private static final int SHORT_SPAN = 64;

    private final ModelWriter model;
    private final Shapes shapes;

    /** An ONNX value with its shape. */
    record Operand(String value, Shape shape) {}

    Broadcasts(ModelWriter model, Shapes shapes) {
        this.model = model;
        this.shapes = shapes;
    }

    /** Returns the floats that an operator gives, in the shape that both operands broadcast to. */
    String apply(BinaryOperator<String> operator, Operand left, Operand right) {
        Shape result = left.shape().broadcast(right.shape());
        if (result.rank() > 2
                && (isMadeAsRows(left) || isMadeAsRows(right))
                && fitsRows(left, result)
                && fitsRows(right, result)) {
            return shapes.reshape(apply(operator, asRows(left), asRows(right)), Shapes.rows(result), result);
        }
        // Trailing axes of extent 1 would make every entry a span.
        int rank = result.rank();
        while (rank > 0 && result.dim(rank - 1).equals(Dim.ONE)) {
            rank--;
        }
        Shape trimmed = new Shape(result.dims().subList(0, rank));
        String value = operator.apply(prepare(left, result, trimmed), prepare(right, result, trimmed));
        return shapes.reshape(value, trimmed, result);
    }

    /** A matrix product gives rows, and the next one takes rows. What lies between them need not leave that shape. */
    boolean isMadeAsRows(Operand x) {
        return x.shape().rank() > 2 && shapes.made(x.value(), x.shape()).equals(Shapes.rows(x.shape()));
    }

    /** Returns an operand with its leading axes as one. */
    Operand asRows(Operand x) {
        Shape rows = x.shape().rank() > 2 ? Shapes.rows(x.shape()) : x.shape();
        return new Operand(shapes.reshape(x.value(), x.shape(), rows), rows);
    }

    private static boolean fitsRows(Operand x, Shape result) {
        Shape shape = x.shape();
        return shape.rank() < 2 || shape.equals(result.with(result.rank() - 1, shape.dim(-1)));
    }

    /** Repeats a value to fill a shape. */
    String fill(Operand x, Shape target) {
        Operand aligned = align(x, target, target.rank());
        Operand wide = repeatTrailing(aligned, target);
        return shapes.expand(wide.value(), wide.shape(), target);
    }

    /** Returns an operand with the first {@code rank} axes of a result. */
    private Operand align(Operand x, Shape result, int rank) {
        List<Dim> dims =
                new ArrayList<>(Collections.nCopies(result.rank() - x.shape().rank(), Dim.ONE));
        dims.addAll(x.shape().dims());
        Shape aligned = new Shape(dims.subList(0, rank));
        return new Operand(shapes.reshape(x.value(), x.shape(), aligned), aligned);
    }

    private String prepare(Operand operand, Shape result, Shape trimmed) {
        Operand x = align(operand, result, trimmed.rank());
        Shape shape = x.shape();
        if (shape.equals(trimmed) || shape.count().equals(Dim.ONE) || !isShort(span(shape, trimmed))) {
            return operand.shape().rank() == 0 || trimmed.equals(result) ? operand.value() : x.value();
        }
        Operand wide = repeatTrailing(x, trimmed);
        // What every row of the batch shares is cheap to repeat within one row.
        return shape.dim(0).equals(Dim.ONE)
                ? shapes.expand(wide.value(), wide.shape(), trimmed.with(0, Dim.ONE))
                : wide.value();
    }

    /** Repeats along short trailing axes by a product with a row of ones, which is exact and faster than Expand. */
    private Operand repeatTrailing(Operand x, Shape result) {
        Shape wide = x.shape();
        int axis = wide.rank();
        for (; axis > 0 && wide.dim(axis - 1).equals(Dim.ONE); axis--) {
            wide = wide.with(axis - 1, result.dim(axis - 1));
        }
        Dim copies = Shapes.count(result, axis, result.rank());
        if (axis == 0 || copies.equals(Dim.ONE) || !isShort(copies)) {
            return x;
        }
        Dim rows = x.shape().count();
        String column = shapes.reshape(x.value(), x.shape(), Shape.of(rows, 1));
        String product = model.node("MatMul", column, shapes.ones(Shape.of(1, copies)));
        return new Operand(shapes.reshape(product, Shape.of(rows, copies), wide), wide);
    }

    /** Returns how many trailing entries of the result an operand either repeats over or runs along with. */
    private static Dim span(Shape shape, Shape result) {
        boolean repeats = shape.dim(-1).equals(Dim.ONE);
        int axis = result.rank();
        while (axis > 0 && shape.dim(axis - 1).equals(repeats ? Dim.ONE : result.dim(axis - 1))) {
            axis--;
        }
        return Shapes.count(result, axis, result.rank());
    }

    /** A dynamic extent counts as 8. */
    private static boolean isShort(Dim span) {
        return span.factor() * Math.pow(8, span.names().size()) <= SHORT_SPAN;
    }
}
