package dev.efm.conformer.feature;

import dev.efm.api.state.Datum;
import dev.efm.api.state.Pairs;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.conformer.structure.Topology;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;

/**
 * Internal: the Gaussian whose precision is the Laplacian of the bond graph, in which bonded atoms start near each
 * other. The variance of the difference of two atoms is their resistance distance, which no hydrogen changes.
 */
public final class Harmonic {
    private Harmonic() {}

    /** Returns the resistance between each two atoms of one fragment, with one ohm for each bond. */
    static float[] resistances(Topology topology) {
        MolecularGraph graph = topology.skeleton();
        double[][] matrix = new double[graph.size()][graph.size()];
        for (int atom = 0; atom < graph.size(); atom++) {
            matrix[atom][atom] = graph.degree(atom);
            for (int other : graph.neighbours(atom)) {
                matrix[atom][other] = -1;
            }
        }
        // One link to the ground in each fragment makes the Laplacian invertible, and carries no current.
        graph.fragments().forEach(fragment -> matrix[fragment[0]][fragment[0]]++);
        invert(matrix);
        int[] fragments = topology.fragments();
        int[] places = new int[topology.size()];
        Arrays.setAll(
                places,
                atom -> Arrays.binarySearch(
                        topology.heavy(), topology.parent(atom) < 0 ? atom : topology.parent(atom)));
        float[] resistances = new float[Pairs.count(topology.size())];
        for (int j = 1; j < topology.size(); j++) {
            for (int i = 0; i < j; i++) {
                int a = places[i];
                int b = places[j];
                int leaves = (topology.parent(i) < 0 ? 0 : 1) + (topology.parent(j) < 0 ? 0 : 1);
                resistances[Pairs.index(i, j)] = fragments[i] == fragments[j]
                        ? (float) (matrix[a][a] + matrix[b][b] - 2 * matrix[a][b] + leaves)
                        : 0;
            }
        }
        return resistances;
    }

    /** Gauss–Jordan in place. A positive definite matrix needs no pivoting. */
    private static void invert(double[][] matrix) {
        for (int k = 0; k < matrix.length; k++) {
            double[] pivot = matrix[k];
            double scale = 1 / pivot[k];
            pivot[k] = 1;
            for (int j = 0; j < pivot.length; j++) {
                pivot[j] *= scale;
            }
            for (int i = 0; i < matrix.length; i++) {
                double factor = matrix[i][k];
                if (i != k && factor != 0) {
                    matrix[i][k] = 0;
                    for (int j = 0; j < pivot.length; j++) {
                        matrix[i][j] -= factor * pivot[j];
                    }
                }
            }
        }
    }

    /**
     * Turns independent noise into a draw from this Gaussian, in place, by the Cholesky factor of its covariance.
     *
     * @param atoms the heavy atoms of one fragment of the datum
     * @param rows the row of the noise that each of them has
     */
    public static void correlate(Datum datum, int[] atoms, int[] rows, float[] noise) {
        float[] measures = Features.rows(datum, Features.MEASURES).floats();
        ToDoubleBiFunction<Integer, Integer> resistance = (i, j) -> i.equals(j)
                ? 0
                : measures[Features.MEASURE_COUNT * Pairs.index(atoms[i], atoms[j]) + Features.RESISTANCE];
        double[][] factor = new double[atoms.length][atoms.length];
        for (int i = 1; i < atoms.length; i++) {
            for (int j = 1; j <= i; j++) {
                double rest = (resistance.applyAsDouble(i, 0)
                                + resistance.applyAsDouble(j, 0)
                                - resistance.applyAsDouble(i, j))
                        / 2;
                for (int k = 1; k < j; k++) {
                    rest -= factor[i][k] * factor[j][k];
                }
                factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
            }
        }
        for (int i = atoms.length - 1; i >= 0; i--) {
            for (int axis = 0; axis < 3; axis++) {
                double sum = 0;
                for (int j = 1; j <= i; j++) {
                    sum += factor[i][j] * noise[3 * rows[j] + axis];
                }
                noise[3 * rows[i] + axis] = (float) sum;
            }
        }
    }
}
