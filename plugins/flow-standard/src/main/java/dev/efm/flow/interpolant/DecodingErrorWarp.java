package dev.efm.flow.interpolant;

import java.util.Arrays;

/**
 * The time warp τ = 1 − V/(V − 1) · Pₑ, where Pₑ is the chance that the argmax of a latent is not its class.
 *
 * <p>At level β the true class leads by μ = β / ((1 − β) σ) deviations, so 1 − Pₑ = E Φ(Z + μ)^(V − 1). That is a
 * convolution, taken here by the trapezoid rule on one grid for Z and μ. The integrand is steep for a large V, which
 * suits a fine even grid better than Gauss-Hermite nodes.
 */
final class DecodingErrorWarp {
    private static final double SPACING = 0.01;
    private static final int TAIL = 800;
    private static final int LEADS = 1400;

    private final double[] warped = new double[LEADS];
    private final double scale;

    DecodingErrorWarp(int classes, double scale) {
        this.scale = scale;
        double[] mass = new double[2 * TAIL + LEADS];
        Arrays.setAll(mass, i -> SPACING * Math.exp(-Math.pow((i - TAIL) * SPACING, 2) / 2) / Math.sqrt(2 * Math.PI));
        // The upper tail is summed from the right, so that it keeps its relative accuracy under the power V - 1.
        double[] beaten = new double[mass.length];
        double above = 0;
        for (int i = mass.length - 1; i >= 0; i--) {
            beaten[i] = -Math.expm1((classes - 1) * Math.log1p(-Math.min(1, above + mass[i] / 2)));
            above += mass[i];
        }
        double[] error = new double[LEADS];
        for (int lead = 0; lead < LEADS; lead++) {
            for (int z = 0; z <= 2 * TAIL; z++) {
                error[lead] += mass[z] * beaten[z + lead];
            }
            warped[lead] = 1 - error[lead] / error[0];
        }
    }

    /** Returns the level β at which the warped time is τ. */
    double level(double tau) {
        if (tau <= 0 || tau >= warped[LEADS - 1]) {
            return tau <= 0 ? 0 : 1;
        }
        int found = Arrays.binarySearch(warped, tau);
        int below = found >= 0 ? found : -found - 2;
        double between = found >= 0 ? 0 : (tau - warped[below]) / (warped[below + 1] - warped[below]);
        double odds = (below + between) * SPACING * scale;
        return odds / (1 + odds);
    }
}
