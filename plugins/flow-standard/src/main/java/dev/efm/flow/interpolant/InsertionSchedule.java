package dev.efm.flow.interpolant;

import dev.efm.api.plugin.Interpolant;

/**
 * α(min(t / cutoff, 1)), for the linear (r = 1), polynomial (tʳ) or cosine (1 − cos(πt/2)) α.
 *
 * @param exponent r, which the cosine schedule ignores
 * @param cutoff the time after which nothing is inserted
 */
record InsertionSchedule(boolean cosine, double exponent, double cutoff) implements Interpolant.Schedule {
    private static final double QUARTER_TURN = Math.PI / 2;

    @Override
    public double fraction(double time) {
        double u = time / cutoff;
        if (u >= 1 - 1e-12) {
            return 1;
        }
        return cosine ? 1 - Math.cos(QUARTER_TURN * u) : Math.pow(u, exponent);
    }

    @Override
    public double quantile(double fraction) {
        return cutoff * (cosine ? Math.acos(1 - fraction) / QUARTER_TURN : Math.pow(fraction, 1 / exponent));
    }

    @Override
    public double hazard(double time) {
        double left = 1 - fraction(time);
        double u = time / cutoff;
        double slope = cosine ? QUARTER_TURN * Math.sin(QUARTER_TURN * u) : exponent * Math.pow(u, exponent - 1);
        return left <= 0 ? 0 : slope / cutoff / left;
    }
}
