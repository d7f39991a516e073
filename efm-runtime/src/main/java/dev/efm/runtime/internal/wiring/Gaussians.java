package dev.efm.runtime.internal.wiring;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Rows of normal noise. Rows as wide as a vocabulary would cost more to draw than to multiply, so they take four draws
 * from each random long, as quantiles of 65,536 equally likely cells. The tails, which decide the largest entry of a
 * row, are drawn exactly.
 */
final class Gaussians {
    private static final int WIDE = 512;
    private static final int BITS = 16;
    private static final int CELLS = 1 << BITS;
    private static final int TAIL_CELLS = 32;

    private Gaussians() {}

    /** Is loaded with the first wide row. */
    private static final class Table {
        /** The median of each cell, and NaN in the tails. */
        static final float[] QUANTILES = new float[CELLS];

        /** Where the tails begin: about 3.3. */
        static final double EDGE;

        static {
            Arrays.fill(QUANTILES, Float.NaN);
            double quantile = 0;
            for (int cell = 0; cell < CELLS / 2 - TAIL_CELLS; cell++) {
                quantile = halfACellOn(quantile);
                QUANTILES[CELLS / 2 + cell] = (float) quantile;
                QUANTILES[CELLS / 2 - 1 - cell] = (float) -quantile;
                quantile = halfACellOn(quantile);
            }
            EDGE = quantile;
        }

        private Table() {}

        /** A midpoint step of dq/dp = 1 / φ(q). */
        private static double halfACellOn(double quantile) {
            double step = 0.5 / CELLS;
            return quantile + step * slope(quantile + step / 2 * slope(quantile));
        }

        private static double slope(double quantile) {
            return Math.sqrt(2 * Math.PI) * StrictMath.exp(quantile * quantile / 2);
        }
    }

    /** Returns [rows · width] independent draws from N(0, scale²). */
    static float[] draw(int rows, int width, double scale, RandomGenerator random) {
        float[] noise = new float[rows * width];
        int done = width < WIDE ? 0 : fillFromTable(noise, (float) scale, random);
        for (int i = done; i < noise.length; i++) {
            noise[i] = (float) (scale * random.nextGaussian());
        }
        return noise;
    }

    /** Fills whole groups of four, and returns how many entries that is. */
    private static int fillFromTable(float[] noise, float scale, RandomGenerator random) {
        int whole = noise.length & ~3;
        for (int i = 0; i < whole; i += 4) {
            long bits = random.nextLong();
            noise[i] = scale * inCell((char) bits, random);
            noise[i + 1] = scale * inCell((char) (bits >>> BITS), random);
            noise[i + 2] = scale * inCell((char) (bits >>> (2 * BITS)), random);
            noise[i + 3] = scale * inCell((char) (bits >>> (3 * BITS)), random);
        }
        return whole;
    }

    private static float inCell(int cell, RandomGenerator random) {
        float quantile = Table.QUANTILES[cell];
        return Float.isNaN(quantile) ? Math.copySign(tail(random), cell - CELLS / 2f) : quantile;
    }

    /** Marsaglia's (1964) rejection from an exponential. */
    private static float tail(RandomGenerator random) {
        double excess;
        do {
            excess = random.nextExponential() / Table.EDGE;
        } while (excess * excess > 2 * random.nextExponential());
        return (float) (Table.EDGE + excess);
    }
}
