package dev.efm.api.tensor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The axes of a tensor, outermost first. Negative axis numbers count from the end.
 *
 * @param dims the extent of each axis; empty for a scalar
 */
public record Shape(List<Dim> dims) {
    /** Copies the axes. */
    public Shape {
        dims = List.copyOf(dims);
    }

    /** Returns the shape with these axes, each a {@link Dim} or an {@code int}. */
    public static Shape of(Object... axes) {
        List<Dim> dims = new ArrayList<>();
        for (Object axis : axes) {
            if (axis instanceof Dim dim) {
                dims.add(dim);
            } else if (axis instanceof Integer extent) {
                dims.add(Dim.of(extent));
            } else {
                throw new IllegalArgumentException("an axis is a Dim or an int, not " + axis);
            }
        }
        return new Shape(dims);
    }

    /** Returns the number of axes. */
    public int rank() {
        return dims.size();
    }

    /** Returns the non-negative number of an axis. */
    public int axis(int axis) {
        if (axis < -rank() || axis >= rank()) {
            throw new IllegalArgumentException(this + " has no axis " + axis);
        }
        return axis < 0 ? axis + rank() : axis;
    }

    /** Returns the extent of an axis. */
    public Dim dim(int axis) {
        return dims.get(axis(axis));
    }

    /** Returns this shape with one axis replaced. */
    public Shape with(int axis, Dim dim) {
        List<Dim> changed = new ArrayList<>(dims);
        changed.set(axis(axis), dim);
        return new Shape(changed);
    }

    /** Returns the number of entries. */
    public Dim count() {
        return dims.stream().reduce(Dim.ONE, Dim::times);
    }

    /** Returns the extents, given the value of each dynamic name. */
    public int[] resolve(Map<String, Integer> extents) {
        return dims.stream().mapToInt(dim -> dim.resolve(extents)).toArray();
    }

    /** Returns the shape that both broadcast to, by NumPy's rule. A dynamic axis matches only itself or 1. */
    public Shape broadcast(Shape other) {
        List<Dim> result = new ArrayList<>();
        for (int back = Math.max(rank(), other.rank()); back >= 1; back--) {
            Dim left = back <= rank() ? dim(-back) : Dim.ONE;
            Dim right = back <= other.rank() ? other.dim(-back) : Dim.ONE;
            if (!left.equals(right) && !left.equals(Dim.ONE) && !right.equals(Dim.ONE)) {
                throw new IllegalArgumentException(
                        "cannot broadcast " + this + " with " + other + ": " + left + " is not " + right);
            }
            result.add(left.equals(Dim.ONE) ? right : left);
        }
        return new Shape(result);
    }

    @Override
    public String toString() {
        return dims.toString();
    }
}
