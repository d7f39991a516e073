package dev.efm.engine.onnx;

import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Shape;
import java.util.List;

/**
 * Writes sums as products with ones. ONNX Runtime's ReduceSum is slow over leading and short axes, and its order of
 * addition depends on a row's address, and so on the row's place in the batch.
 */
final class Sums {
    private final ModelWriter model;
    private final Shapes shapes;

    Sums(ModelWriter model, Shapes shapes) {
        this.model = model;
        this.shapes = shapes;
    }

    /** Sums over sorted axes, one run of neighbours at a time. */
    String over(String value, Shape shape, List<Integer> axes) {
        if (axes.isEmpty()) {
            return value;
        }
        int run = 1;
        while (run < axes.size() && axes.get(run) == axes.get(0) + run) {
            run++;
        }
        Shape result = shape;
        for (int axis : axes.subList(0, run)) {
            result = result.with(axis, Dim.ONE);
        }
        String sum = overRun(value, shape, axes.get(0), axes.get(0) + run, result);
        return over(sum, result, axes.subList(run, axes.size()));
    }

    private String overRun(String value, Shape shape, int from, int to, Shape result) {
        Dim before = Shapes.count(shape, 0, from);
        Dim summed = Shapes.count(shape, from, to);
        Dim after = Shapes.count(shape, to, shape.rank());
        if (summed.equals(Dim.ONE)) {
            return value;
        }
        if (after.equals(Dim.ONE) && summed.isFixed()) {
            String rows = shapes.reshape(value, shape, Shape.of(before, summed));
            String sums = model.node("MatMul", rows, shapes.ones(Shape.of(summed, 1)));
            return shapes.reshape(sums, Shape.of(before, 1), result);
        }
        if (after.equals(Dim.ONE) && from > 1) {
            // One product for each row of the batch: MLAS picks its kernel by the extents of unpacked operands.
            Shape blocks = Shape.of(shape.dim(0), Shapes.count(shape, 1, from), summed);
            String ones = shapes.ones(Shape.of(shape.dim(0), summed, 1));
            String sums = model.node("MatMul", shapes.reshape(value, shape, blocks), ones);
            return shapes.reshape(sums, blocks.with(2, Dim.ONE), result);
        }
        String blocks = shapes.reshape(value, shape, Shape.of(before, summed, after));
        String sums = model.node("MatMul", shapes.ones(Shape.of(1, summed)), blocks);
        return shapes.reshape(sums, Shape.of(before, 1, after), result);
    }
}
