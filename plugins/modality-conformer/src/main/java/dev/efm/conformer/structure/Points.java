package dev.efm.conformer.structure;

/** Internal: geometry on positions that are stored as x, y, z for each atom. */
public final class Points {
    private Points() {}

    public static double distance(float[] xyz, int first, int second) {
        double[] between = between(xyz, first, second);
        return Math.sqrt(dot(between, between));
    }

    /** Returns an angle in degrees. */
    public static double angle(float[] xyz, int first, int centre, int second) {
        double[] u = between(xyz, centre, first);
        double[] v = between(xyz, centre, second);
        double[] normal = cross(u, v);
        return Math.toDegrees(Math.atan2(Math.sqrt(dot(normal, normal)), dot(u, v)));
    }

    /** Returns det(a − d, b − d, c − d). */
    static double volume(float[] xyz, int a, int b, int c, int d) {
        return dot(between(xyz, d, a), cross(between(xyz, d, b), between(xyz, d, c)));
    }

    /** Returns whether the torsion a–b–c–d is under 90°. */
    static boolean isCis(float[] xyz, int a, int b, int c, int d) {
        double[] axis = between(xyz, b, c);
        return dot(cross(axis, between(xyz, b, a)), cross(axis, between(xyz, c, d))) > 0;
    }

    /** Returns the mean position of some atoms. */
    public static double[] centre(float[] xyz, int[] atoms) {
        double[] centre = new double[3];
        for (int atom : atoms) {
            for (int k = 0; k < 3; k++) {
                centre[k] += xyz[3 * atom + k] / (double) atoms.length;
            }
        }
        return centre;
    }

    /** Moves some atoms by a multiple of a vector. */
    public static void shift(float[] xyz, int[] atoms, double[] vector, double times) {
        for (int atom : atoms) {
            for (int k = 0; k < 3; k++) {
                xyz[3 * atom + k] += (float) (times * vector[k]);
            }
        }
    }

    private static double[] between(float[] xyz, int from, int to) {
        return new double[] {
            xyz[3 * to] - xyz[3 * from], xyz[3 * to + 1] - xyz[3 * from + 1], xyz[3 * to + 2] - xyz[3 * from + 2]
        };
    }

    private static double dot(double[] u, double[] v) {
        return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
    }

    private static double[] cross(double[] u, double[] v) {
        return new double[] {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    }
}
