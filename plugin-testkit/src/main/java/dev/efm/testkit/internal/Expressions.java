package dev.efm.testkit.internal;

import static dev.efm.testkit.internal.Operands.B;
import static dev.efm.testkit.internal.Operands.N;
import static dev.efm.testkit.internal.Operands.P;
import static dev.efm.testkit.internal.Operands.input;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** Small graphs that use every operator, in each form that an engine or a derivative treats apart. */
public final class Expressions {
    private final Map<String, Tensor> all = new LinkedHashMap<>();
    private final Tensor x = input("in/x", B, N, 3);
    private final Tensor y = input("y", B, N, 3);
    private final Tensor positive = input("positive", B, N, 3);
    private final Tensor column = input("column", B, N, 1);
    private final Tensor bias = input("bias", 3);
    private final Tensor scalar = input("scalar");
    private final Tensor w = input("w", 3, 3);
    private final Tensor picks = Tensor.indexInput("picks", Shape.of(P));

    private Expressions() {}

    public static Map<String, Tensor> all() {
        Expressions expressions = new Expressions();
        expressions.entrywise();
        expressions.products();
        expressions.reductions();
        expressions.movements();
        expressions.gathers();
        return expressions.all;
    }

    private void entrywise() {
        Map<String, BinaryOperator<Tensor>> binary = new TreeMap<>(Map.of(
                "plus", Tensor::plus,
                "minus", Tensor::minus,
                "times", Tensor::times,
                "over", (a, b) -> a.over(b.square().plus(1)),
                "max", Tensor::max,
                "min", Tensor::min,
                "greater", (a, b) -> a.greater(b).times(a)));
        binary.forEach((name, operator) -> {
            all.put(name + " of equal shapes", operator.apply(x, y));
            all.put(name + " of a column and a row", operator.apply(column, bias));
            all.put(name + " of two columns", operator.apply(column, input("shared", N, 1)));
            all.put(
                    name + " with a scalar on either side",
                    operator.apply(scalar, x).plus(operator.apply(y, scalar)));
        });
        all.put("a column and a scalar", scalar.times(column).plus(x.total().reshape(1, 1, 1, 1)));
        all.put(
                "rows too long to be repeated first",
                input("long", B, 65).times(input("row", 65)).plus(input("each", B, 1)));
        all.put("an input alone", scalar);
        all.put("one input named twice", x.times(input("in/x", B, N, 3).sin()));
        all.put(
                "constants",
                x.times(Tensor.constant(Operands.vector(1, -2, 3))).complement().times(1));
        all.put("clamps", x.atLeast(-3).atMost(0).plus(y.times(-1)));
        all.put("exp", x.exp());
        all.put("log", positive.log());
        all.put("sqrt", positive.sqrt());
        all.put("sin", x.sin());
        all.put("cos", x.cos());
        all.put("tanh", x.tanh());
        all.put("sigmoid", x.sigmoid());
        all.put("relu", x.relu().times(y));
        all.put("silu", x.silu());
        all.put("a gate that is also used alone", x.silu().plus(x.sigmoid()).plus(y.times(x.sigmoid())));
        all.put(
                "stopped gradients",
                x.times(x.times(y).stopGradient().plus(x).sin().stopGradient()));
    }

    private void products() {
        Tensor narrow = input("narrow", 3, 2);
        Tensor product = x.matmul(w);
        all.put("a shared matrix", x.matmul(narrow).matmul(narrow, false, true));
        all.put("a matrix of one column", x.matmul(input("single", 3, 1)));
        all.put("a biased product", x.matmul(w).plus(bias));
        all.put("a biased product that is used again", product.plus(bias).times(product));
        for (boolean left : List.of(false, true)) {
            for (boolean right : List.of(false, true)) {
                String flags = left + ", " + right;
                Tensor a = left ? input("a", N, B) : input("a", B, N);
                all.put(
                        "matrices transposed " + flags,
                        a.matmul(right ? input("b", 2, N) : input("b", N, 2), left, right));
                Tensor c = left ? input("c", B, 2, 3, N) : input("c", B, 2, N, 3);
                Tensor d = right ? input("d", B, 2, 2, 3) : input("d", B, 2, 3, 2);
                all.put("batches transposed " + flags, c.matmul(d, left, right));
            }
        }
        all.put("a broadcast left factor", w.broadcastTo(Shape.of(B, 3, 3)).matmul(x, true, true));
        all.put("attention", x.matmul(y, false, true).softmax().matmul(x));
    }

    private void reductions() {
        for (int axis = 0; axis < 3; axis++) {
            all.put("sum over axis " + axis, x.sum(axis));
            all.put("maximum over axis " + axis, x.maxOver(axis));
        }
        all.put("sum over leading axes", x.sum(0, 1));
        all.put("sum over axes apart", x.sum(0, 2));
        all.put(
                "sums of a matrix",
                input("matrix", B, N).sum(0).times(input("matrix", B, N).sum(1)));
        all.put(
                "sum and maximum of a vector",
                input("vector", N).sum(0).times(input("vector", N).maxOver(0)));
        all.put("softmax over a dynamic axis", input("matrix", B, N).softmax());
        all.put("sum over a dynamic last axis", x.transpose(0, 2, 1).sum(-1));
        all.put("total", x.total());
        all.put("softmax", x.softmax());
        all.put("softmax of a vector", bias.softmax());
        all.put("log-softmax", x.logSoftmax());
        all.put("log-softmax over a dynamic axis", column.reshape(B, N).logSoftmax());
        all.put("normalize", input("wide", B, N, 5).normalize());
        all.put(
                "normalize with gain and bias",
                x.plus(Tensor.constant(Operands.vector(-4, 0, 4)))
                        .normalize()
                        .times(bias)
                        .plus(bias.sin()));
    }

    private void movements() {
        all.put("reshape", x.reshape(B.times(N), 3).sin().reshape(N, 3, B));
        all.put("transpose", x.transpose(1, 2, 0));
        all.put("transpose twice", x.transpose(1, 2, 0).transpose(0, 2, 1));
        all.put(
                "broadcast",
                bias.broadcastTo(x.shape()).plus(column.broadcastTo(x.shape())).times(x.sum(2)));
        all.put("broadcast alone", column.broadcastTo(Shape.of(2, B, N, 3)));
        all.put("concat", Tensor.concat(-1, x, column, Tensor.scalar(2).broadcastTo(column.shape()), x));
        all.put("concat of rows", Tensor.concat(0, w, bias.reshape(1, 3)));
        all.put("slice", x.slice(-1, 1, 2));
        all.put("slices that tile", x.slice(-1, 0, 1).times(x.slice(-1, 1, 3)));
        all.put("slices that overlap", w.slice(0, 0, 2).times(w.slice(0, 1, 3)).matmul(w.slice(1, 0, 2)));
    }

    private void gathers() {
        all.put("gather of rows", x.gather(1, picks));
        all.put("gather by a matrix of indices", x.gather(1, Tensor.indexInput("grid", Shape.of(P, 2))));
        all.put("gather from a table", input("table", N, 3).gather(0, Tensor.indexInput("ids", Shape.of(B, P))));
        all.put(
                "gather along the last axis",
                x.gather(-1, Tensor.constant(Array.ofIndices(new int[] {2, 0, 2, 1}, 4))));
        all.put("gather by one index", x.gather(-1, Tensor.constant(Array.ofIndices(new int[] {1}))));
        all.put("one-hot rows", picks.oneHot(N).matmul(input("table", N, 3)));
        all.put(
                "one-hot rows of a fixed width",
                picks.oneHot(Dim.of(3)).times(bias).times(input("scale", N).total()));
    }
}
