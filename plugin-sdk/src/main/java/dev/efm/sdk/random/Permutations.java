package dev.efm.sdk.random;

import java.util.random.RandomGenerator;

/** Random orders. */
public final class Permutations {
    private Permutations() {}

    /** Returns a uniformly random order of 0 to count − 1. */
    public static int[] random(int count, RandomGenerator random) {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            int other = random.nextInt(i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        return order;
    }
}
