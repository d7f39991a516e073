package dev.efm.molecule.score;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * A normal distribution.
 *
 * @param mean μ
 * @param covariance Σ, which may be singular
 */
record Gaussian(double[] mean, RealMatrix covariance) {
    /** Returns the mean and the unbiased covariance of two or more rows. */
    static Gaussian fit(List<float[]> rows) {
        int width = rows.get(0).length;
        double[] mean = new double[width];
        for (float[] row : rows) {
            for (int i = 0; i < width; i++) {
                mean[i] += row[i] / (double) rows.size();
            }
        }
        double[][] covariance = new double[width][width];
        double[] centred = new double[width];
        for (float[] row : rows) {
            Arrays.setAll(centred, i -> row[i] - mean[i]);
            for (int i = 0; i < width; i++) {
                double weight = centred[i] / (rows.size() - 1);
                double[] sums = covariance[i];
                for (int j = 0; j < width; j++) {
                    sums[j] += weight * centred[j];
                }
            }
        }
        return new Gaussian(mean, MatrixUtils.createRealMatrix(covariance));
    }

    /** Returns |μ₁ − μ₂|² + tr(Σ₁ + Σ₂ − 2 √(Σ₁Σ₂)). With Σ₁ = RRᵀ, Σ₁Σ₂ has the eigenvalues of RᵀΣ₂R. */
    double frechetDistance(Gaussian other) {
        EigenDecompositionSymmetric own = decompose(covariance);
        RealMatrix root = own.getV().multiply(MatrixUtils.createRealDiagonalMatrix(roots(own)));
        double shared = Arrays.stream(roots(decompose(root.transposeMultiply(other.covariance.multiply(root)))))
                .sum();
        double apart = IntStream.range(0, mean.length)
                .mapToDouble(i -> Math.pow(mean[i] - other.mean[i], 2))
                .sum();
        return Math.max(0, apart + covariance.getTrace() + other.covariance.getTrace() - 2 * shared);
    }

    private static EigenDecompositionSymmetric decompose(RealMatrix nearlySymmetric) {
        return new EigenDecompositionSymmetric(
                nearlySymmetric.add(nearlySymmetric.transpose()).scalarMultiply(0.5));
    }

    /** Rounding can leave an eigenvalue of zero slightly negative. */
    private static double[] roots(EigenDecompositionSymmetric decomposition) {
        return Arrays.stream(decomposition.getEigenvalues())
                .map(value -> Math.sqrt(Math.max(0, value)))
                .toArray();
    }
}
