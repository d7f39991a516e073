package dev.efm.conformer.structure;

/** Internal: the rotation, never a reflection, that brings one centred set of points nearest another (Horn, 1987). */
public final class Superposition {
    private static final int MOST_SWEEPS = 30;

    private final double[] quaternion = new double[4];
    private final double rmsd;

    /** Matches atom {@code movingAtoms[k]} of one set with atom {@code fixedAtoms[k]} of the other. */
    public Superposition(float[] moving, int[] movingAtoms, float[] fixed, int[] fixedAtoms) {
        double[][] s = new double[3][3];
        double squares = 0;
        for (int k = 0; k < movingAtoms.length; k++) {
            for (int i = 0; i < 3; i++) {
                double from = moving[3 * movingAtoms[k] + i];
                double to = fixed[3 * fixedAtoms[k] + i];
                squares += from * from + to * to;
                for (int j = 0; j < 3; j++) {
                    s[i][j] += from * fixed[3 * fixedAtoms[k] + j];
                }
            }
        }
        double[][] key = {
            {s[0][0] + s[1][1] + s[2][2], s[1][2] - s[2][1], s[2][0] - s[0][2], s[0][1] - s[1][0]},
            {s[1][2] - s[2][1], s[0][0] - s[1][1] - s[2][2], s[0][1] + s[1][0], s[2][0] + s[0][2]},
            {s[2][0] - s[0][2], s[0][1] + s[1][0], s[1][1] - s[0][0] - s[2][2], s[1][2] + s[2][1]},
            {s[0][1] - s[1][0], s[2][0] + s[0][2], s[1][2] + s[2][1], s[2][2] - s[0][0] - s[1][1]}
        };
        double[][] vectors = diagonalise(key, 1e-12 * squares);
        int best = 0;
        for (int k = 1; k < 4; k++) {
            best = key[k][k] > key[best][best] ? k : best;
        }
        System.arraycopy(vectors[best], 0, quaternion, 0, 4);
        this.rmsd = Math.sqrt(Math.max(0, squares - 2 * key[best][best]) / movingAtoms.length);
    }

    /** Returns the root-mean-square distance that is left after the rotation. */
    public double rmsd() {
        return rmsd;
    }

    /** Rotates some atoms in place. */
    public void rotate(float[] xyz, int[] atoms) {
        double w = quaternion[0];
        double x = quaternion[1];
        double y = quaternion[2];
        double z = quaternion[3];
        for (int atom : atoms) {
            double a = xyz[3 * atom];
            double b = xyz[3 * atom + 1];
            double c = xyz[3 * atom + 2];
            double p = 2 * (y * c - z * b);
            double q = 2 * (z * a - x * c);
            double r = 2 * (x * b - y * a);
            xyz[3 * atom] = (float) (a + w * p + y * r - z * q);
            xyz[3 * atom + 1] = (float) (b + w * q + z * p - x * r);
            xyz[3 * atom + 2] = (float) (c + w * r + x * q - y * p);
        }
    }

    /** Jacobi's method. Leaves the eigenvalues on the diagonal, and returns the eigenvectors as rows. */
    private static double[][] diagonalise(double[][] matrix, double negligible) {
        double[][] vectors = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
        boolean turned = true;
        for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
            turned = false;
            for (int p = 0; p < 3; p++) {
                for (int q = p + 1; q < 4; q++) {
                    if (Math.abs(matrix[p][q]) > negligible) {
                        annul(matrix, vectors, p, q);
                        turned = true;
                    }
                }
            }
        }
        return vectors;
    }

    private static void annul(double[][] matrix, double[][] vectors, int p, int q) {
        double ratio = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
        double cosine = 1 / Math.sqrt(tangent * tangent + 1);
        double sine = tangent * cosine;
        for (double[] row : matrix) {
            double first = row[p];
            row[p] = cosine * first - sine * row[q];
            row[q] = sine * first + cosine * row[q];
        }
        turn(matrix[p], matrix[q], cosine, sine);
        turn(vectors[p], vectors[q], cosine, sine);
    }

    private static void turn(double[] first, double[] second, double cosine, double sine) {
        for (int k = 0; k < 4; k++) {
            double kept = first[k];
            first[k] = cosine * kept - sine * second[k];
            second[k] = sine * kept + cosine * second[k];
        }
    }
}
