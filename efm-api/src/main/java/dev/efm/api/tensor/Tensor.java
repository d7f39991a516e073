package dev.efm.api.tensor;

import dev.efm.api.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A node of a tensor graph: 32-bit floats, or indices. Nodes are immutable and compared by identity.
 *
 * <p>Binary operators broadcast by NumPy's rule. Negative axes count from the end. Every method throws
 * {@link IllegalArgumentException} when shapes do not fit.
 */
public final class Tensor {
    /** What {@link #normalize()} adds to the variance. */
    public static final float NORM_EPSILON = 1e-5f;

    private final Op op;
    private final List<Tensor> inputs;
    private final List<Integer> attributes;
    private final Shape shape;
    private final boolean indices;
    private final @Nullable Object payload;

    private Tensor(
            Op op,
            List<Tensor> inputs,
            List<Integer> attributes,
            Shape shape,
            boolean indices,
            @Nullable Object payload) {
        this.op = op;
        this.inputs = List.copyOf(inputs);
        this.attributes = List.copyOf(attributes);
        this.shape = shape;
        this.indices = indices;
        this.payload = payload;
    }

    private static Tensor node(Op op, Shape shape, List<Integer> attributes, Tensor... inputs) {
        for (int i = 0; i < inputs.length; i++) {
            boolean wantsIndices = op == Op.ONE_HOT || (op == Op.GATHER && i == 1);
            if (inputs[i].indices != wantsIndices) {
                throw new IllegalArgumentException(
                        op + " needs " + (wantsIndices ? "indices" : "floats") + ", not " + inputs[i]);
            }
        }
        return new Tensor(op, List.of(inputs), attributes, shape, false, null);
    }

    /** Returns floats that are fed by name. Inputs of one name are the same input. */
    public static Tensor input(String name, Shape shape) {
        return new Tensor(Op.INPUT, List.of(), List.of(), shape, false, name);
    }

    /** Returns indices that are fed by name. */
    public static Tensor indexInput(String name, Shape shape) {
        return new Tensor(Op.INPUT, List.of(), List.of(), shape, true, name);
    }

    /** Returns fixed floats or indices. */
    public static Tensor constant(Array value) {
        Shape shape = new Shape(Arrays.stream(value.shape()).mapToObj(Dim::of).toList());
        return new Tensor(Op.CONSTANT, List.of(), List.of(), shape, value.isIndices(), value);
    }

    /** Returns a fixed scalar. */
    public static Tensor scalar(double value) {
        return constant(Array.of(new float[] {(float) value}));
    }

    /** Joins tensors along a fixed axis; their other axes must be equal. */
    public static Tensor concat(int axis, Tensor... parts) {
        Shape first = parts[0].shape;
        int extent = 0;
        for (Tensor part : parts) {
            if (part.rank() != first.rank() || !part.shape.with(axis, Dim.ONE).equals(first.with(axis, Dim.ONE))) {
                throw new IllegalArgumentException("cannot join " + first + " and " + part.shape + " on axis " + axis);
            }
            extent += part.dim(axis).extent();
        }
        return parts.length == 1
                ? parts[0]
                : node(Op.CONCAT, first.with(axis, Dim.of(extent)), List.of(first.axis(axis)), parts);
    }

    /** Returns the operator that makes this node. */
    public Op op() {
        return op;
    }

    /** Returns the operator's operands. */
    public List<Tensor> inputs() {
        return inputs;
    }

    /** Returns the operator's attributes, as {@link Op} describes them. */
    public List<Integer> attributes() {
        return attributes;
    }

    /** Returns the name of an {@link Op#INPUT}. */
    public String name() {
        if (payload instanceof String name) {
            return name;
        }
        throw new IllegalStateException(this + " is not an input");
    }

    /** Returns the numbers of a {@link Op#CONSTANT}. */
    public Array value() {
        if (payload instanceof Array value) {
            return value;
        }
        throw new IllegalStateException(this + " is not a constant");
    }

    /** Returns whether the entries are indices. */
    public boolean isIndices() {
        return indices;
    }

    /** Returns the axes. */
    public Shape shape() {
        return shape;
    }

    /** Returns the number of axes. */
    public int rank() {
        return shape.rank();
    }

    /** Returns the extent of one axis. */
    public Dim dim(int axis) {
        return shape.dim(axis);
    }

    /** Returns the fixed extent of the last axis. */
    public int width() {
        return dim(-1).extent();
    }

    /** Returns this + other. */
    public Tensor plus(Tensor other) {
        return binary(Op.ADD, other);
    }

    /** Returns this + value. */
    public Tensor plus(double value) {
        return plus(scalar(value));
    }

    /** Returns this − other. */
    public Tensor minus(Tensor other) {
        return binary(Op.SUB, other);
    }

    /** Returns 1 − this. */
    public Tensor complement() {
        return scalar(1).minus(this);
    }

    /** Returns the entrywise product. */
    public Tensor times(Tensor other) {
        return binary(Op.MUL, other);
    }

    /** Returns this · value. */
    public Tensor times(double value) {
        return times(scalar(value));
    }

    /** Returns the entrywise quotient. */
    public Tensor over(Tensor other) {
        return binary(Op.DIV, other);
    }

    /** Returns the entrywise maximum. */
    public Tensor max(Tensor other) {
        return binary(Op.MAX, other);
    }

    /** Returns the entrywise minimum. */
    public Tensor min(Tensor other) {
        return binary(Op.MIN, other);
    }

    /** Returns max(this, floor). */
    public Tensor atLeast(double floor) {
        return max(scalar(floor));
    }

    /** Returns min(this, ceiling). */
    public Tensor atMost(double ceiling) {
        return min(scalar(ceiling));
    }

    /** Returns 1 where this is greater than the other, and 0 elsewhere. */
    public Tensor greater(Tensor other) {
        return binary(Op.GREATER, other);
    }

    /** Returns the entrywise square. */
    public Tensor square() {
        return times(this);
    }

    /** Returns the exponential. */
    public Tensor exp() {
        return unary(Op.EXP);
    }

    /** Returns the natural logarithm. */
    public Tensor log() {
        return unary(Op.LOG);
    }

    /** Returns the square root. */
    public Tensor sqrt() {
        return unary(Op.SQRT);
    }

    /** Returns the sine. */
    public Tensor sin() {
        return unary(Op.SIN);
    }

    /** Returns the cosine. */
    public Tensor cos() {
        return unary(Op.COS);
    }

    /** Returns the hyperbolic tangent. */
    public Tensor tanh() {
        return unary(Op.TANH);
    }

    /** Returns the logistic function. */
    public Tensor sigmoid() {
        return unary(Op.SIGMOID);
    }

    /** Returns max(this, 0). */
    public Tensor relu() {
        return unary(Op.RELU);
    }

    /** Returns this · sigmoid(this). */
    public Tensor silu() {
        return times(sigmoid());
    }

    /** Returns the softmax over the last axis. */
    public Tensor softmax() {
        return unary(Op.SOFTMAX);
    }

    /** Returns the logarithm of the softmax over the last axis. */
    public Tensor logSoftmax() {
        return unary(Op.LOG_SOFTMAX);
    }

    /** Returns this with mean 0 and variance 1 over the last axis, which must be fixed. */
    public Tensor normalize() {
        return node(Op.NORMALIZE, shape.with(-1, Dim.of(width())), List.of(), this);
    }

    /** Returns the same values, through which no derivative flows: the paper's sg(·). */
    public Tensor stopGradient() {
        return unary(Op.STOP_GRADIENT);
    }

    /** Returns [..., m, k] × [k, n], or [..., m, k] × [..., k, n] with equal leading axes. */
    public Tensor matmul(Tensor other) {
        return matmul(other, false, false);
    }

    /** Returns the matrix product, with the last two axes of either operand swapped first. */
    public Tensor matmul(Tensor other, boolean transposeThis, boolean transposeOther) {
        boolean shared = other.rank() == 2 && rank() >= 2 && (!transposeThis || rank() == 2);
        boolean batched = rank() > 2
                && other.rank() == rank()
                && shape.dims().subList(0, rank() - 2).equals(other.shape.dims().subList(0, rank() - 2));
        if (!(shared || batched) || !dim(transposeThis ? -2 : -1).equals(other.dim(transposeOther ? -1 : -2))) {
            throw new IllegalArgumentException("cannot multiply " + shape + (transposeThis ? " transposed" : "")
                    + " by " + other.shape + (transposeOther ? " transposed" : ""));
        }
        Shape result = shape.with(-2, dim(transposeThis ? -1 : -2)).with(-1, other.dim(transposeOther ? -2 : -1));
        return node(Op.MATMUL, result, List.of(transposeThis ? 1 : 0, transposeOther ? 1 : 0), this, other);
    }

    /** Sums over the axes, each of which stays with extent 1. */
    public Tensor sum(int... axes) {
        List<Integer> sorted =
                Arrays.stream(axes).map(shape::axis).distinct().sorted().boxed().toList();
        Shape result = shape;
        for (int axis : sorted) {
            result = result.with(axis, Dim.ONE);
        }
        return result.equals(shape) ? this : node(Op.SUM, result, sorted, this);
    }

    /** Returns the sum of all entries, as a scalar. */
    public Tensor total() {
        return sum(IntStream.range(0, rank()).toArray()).reshape();
    }

    /** Returns the maximum over an axis, which stays with extent 1. */
    public Tensor maxOver(int axis) {
        return node(Op.REDUCE_MAX, shape.with(axis, Dim.ONE), List.of(shape.axis(axis)), this);
    }

    /** Returns the same entries with other axes, each a {@link Dim} or an {@code int}. */
    public Tensor reshape(Object... axes) {
        return reshape(Shape.of(axes));
    }

    /** Returns the same entries in another shape. */
    public Tensor reshape(Shape target) {
        if (!target.count().equals(shape.count())) {
            throw new IllegalArgumentException("cannot reshape " + shape + " to " + target);
        }
        if (target.equals(shape)) {
            return this;
        }
        return op == Op.RESHAPE ? inputs.get(0).reshape(target) : node(Op.RESHAPE, target, List.of(), this);
    }

    /** Returns the tensor whose axis k is this one's axis {@code order[k]}. */
    public Tensor transpose(int... order) {
        List<Integer> axes = Arrays.stream(order).map(shape::axis).boxed().toList();
        if (axes.size() != rank() || Set.copyOf(axes).size() != rank()) {
            throw new IllegalArgumentException(axes + " is not an order of the axes of " + shape);
        }
        return node(Op.TRANSPOSE, new Shape(axes.stream().map(shape::dim).toList()), axes, this);
    }

    /** Repeats this tensor to fill a shape that it broadcasts to. */
    public Tensor broadcastTo(Shape target) {
        if (!shape.broadcast(target).equals(target)) {
            throw new IllegalArgumentException("cannot broadcast " + shape + " to " + target);
        }
        return target.equals(shape) ? this : node(Op.BROADCAST, target, List.of(), this);
    }

    /** Returns entries {@code from} (inclusive) to {@code to} (exclusive) of a fixed axis. */
    public Tensor slice(int axis, int from, int to) {
        int extent = dim(axis).extent();
        if (from < 0 || to <= from || to > extent) {
            throw new IllegalArgumentException("cannot take " + from + ".." + to + " of axis " + axis + " of " + shape);
        }
        return to - from == extent
                ? this
                : node(Op.SLICE, shape.with(axis, Dim.of(to - from)), List.of(shape.axis(axis), from, to), this);
    }

    /** Picks entries along an axis, which the axes of the indices replace: [a, n, c] by [p] gives [a, p, c]. */
    public Tensor gather(int axis, Tensor picks) {
        List<Dim> dims = new ArrayList<>(shape.dims());
        int position = shape.axis(axis);
        dims.remove(position);
        dims.addAll(position, picks.shape.dims());
        return node(Op.GATHER, new Shape(dims), List.of(position), this, picks);
    }

    /** Turns indices into one-hot rows along a new last axis. */
    public Tensor oneHot(Dim classes) {
        List<Dim> dims = new ArrayList<>(shape.dims());
        dims.add(classes);
        return node(Op.ONE_HOT, new Shape(dims), List.of(), this);
    }

    /** Returns the same operator applied to other operands of the same shapes, for transforms of whole graphs. */
    @Internal
    public Tensor withInputs(List<Tensor> operands) {
        if (!operands.stream()
                .map(Tensor::shape)
                .toList()
                .equals(inputs.stream().map(Tensor::shape).toList())) {
            throw new IllegalArgumentException("cannot replace " + inputs + " by " + operands);
        }
        return operands.equals(inputs) ? this : node(op, shape, attributes, operands.toArray(Tensor[]::new));
    }

    private Tensor unary(Op unary) {
        return node(unary, shape, List.of(), this);
    }

    private Tensor binary(Op binary, Tensor other) {
        return node(binary, shape.broadcast(other.shape), List.of(), this, other);
    }

    @Override
    public String toString() {
        return (payload instanceof String name ? name : op.toString()) + (indices ? " indices " : " ") + shape;
    }
}
