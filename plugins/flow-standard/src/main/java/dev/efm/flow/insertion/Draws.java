package dev.efm.flow.insertion;

import java.util.random.RandomGenerator;

/** Exact draws from the small discrete laws that heads use. */
final class Draws {
    private Draws() {}

    static int binomial(int trials, double chance, RandomGenerator random) {
        int count = 0;
        for (int i = 0; i < trials; i++) {
            count += random.nextDouble() < chance ? 1 : 0;
        }
        return count;
    }

    /** Counts the arrivals of a unit-rate process before {@code mean}, stopping at a cap. */
    static int poisson(double mean, int cap, RandomGenerator random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean && count < cap; time += random.nextExponential()) {
            count++;
        }
        return count;
    }

    /** Draws an index from {@code first} to {@code last} inclusive, in proportion to exp(logit). */
    static int categorical(float[] logits, int first, int last, RandomGenerator random) {
        int best = first;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = first; i <= last; i++) {
            double perturbed = logits[i] - Math.log(random.nextExponential());
            if (perturbed > highest) {
                highest = perturbed;
                best = i;
            }
        }
        return best;
    }
}
