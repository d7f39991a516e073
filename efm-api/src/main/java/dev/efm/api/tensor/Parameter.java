package dev.efm.api.tensor;

/**
 * A learned tensor, as a network declares it.
 *
 * @param shape its fixed extents
 * @param mean the mean of its initial entries
 * @param deviation the standard deviation of its initial entries, which are normal
 * @param hidden whether it is a matrix between hidden layers, which Muon orthogonalises
 */
public record Parameter(Shape shape, double mean, double deviation, boolean hidden) {
    /** Checks that the shape is fixed, and that a hidden parameter is a matrix. */
    public Parameter {
        if (!shape.count().isFixed() || (hidden && shape.rank() != 2)) {
            throw new IllegalArgumentException("a parameter has a fixed shape, a matrix if it is hidden, not " + shape);
        }
    }

    /** Returns a hidden matrix [in, out] with entries of deviation gain / sqrt(in). */
    public static Parameter matrix(int in, int out, double gain) {
        return new Parameter(Shape.of(in, out), 0, gain / Math.sqrt(in), true);
    }

    /** Returns normal entries around zero: an embedding, or a network's first or last layer. */
    public static Parameter normal(Shape shape, double deviation) {
        return new Parameter(shape, 0, deviation, false);
    }

    /** Returns entries that all start at one value: a bias or a gain. */
    public static Parameter filled(Shape shape, double value) {
        return new Parameter(shape, value, 0, false);
    }
}
