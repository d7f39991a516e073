package dev.efm.api.tensor;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Concrete numbers, in row-major order: 32-bit floats, or integers that serve as indices.
 *
 * <p>An array wraps the storage that it is given and hands it out without copying. Do not change storage that another
 * party holds.
 */
public final class Array {
    private final int[] shape;
    private final float @Nullable [] floats;
    private final int @Nullable [] ints;

    private Array(float @Nullable [] floats, int @Nullable [] ints, int length, int[] shape) {
        long count = 1;
        for (int extent : shape) {
            count = extent < 0 ? -1 : Math.multiplyExact(count, extent);
        }
        if (count != length) {
            throw new IllegalArgumentException(length + " values do not fill the shape " + Arrays.toString(shape));
        }
        this.shape = shape.clone();
        this.floats = floats;
        this.ints = ints;
    }

    /** Wraps floats. No extents make a scalar. */
    public static Array of(float[] values, int... shape) {
        return new Array(values, null, values.length, shape);
    }

    /** Wraps indices. No extents make a scalar. */
    public static Array ofIndices(int[] values, int... shape) {
        return new Array(null, values, values.length, shape);
    }

    /** Returns floats that are all zero. */
    public static Array zeros(int... shape) {
        return of(new float[Arrays.stream(shape).reduce(1, Math::multiplyExact)], shape);
    }

    /** Returns the extent of each axis. */
    public int[] shape() {
        return shape.clone();
    }

    /** Returns the extent of one axis. */
    public int extent(int axis) {
        return shape[axis];
    }

    /** Returns the number of entries. */
    public int length() {
        return floats != null ? floats.length : indices().length;
    }

    /** Returns whether the entries are integers. */
    public boolean isIndices() {
        return ints != null;
    }

    /** Returns the storage of an array of floats. */
    public float[] floats() {
        if (floats == null) {
            throw new IllegalStateException("this array holds indices, not floats");
        }
        return floats;
    }

    /** Returns the storage of an array of indices. */
    public int[] indices() {
        if (ints == null) {
            throw new IllegalStateException("this array holds floats, not indices");
        }
        return ints;
    }

    @Override
    public String toString() {
        return (isIndices() ? "indices" : "floats") + Arrays.toString(shape);
    }
}
