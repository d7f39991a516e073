package dev.efm.runtime.internal.parallel;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Random streams that are functions of a seed and a position, so that nothing depends on the order of work. */
public final class Seeds {
    private Seeds() {}

    /** Returns the stream for a seed and any numbers that say what it is for. */
    public static RandomGenerator stream(long seed, long... position) {
        long key = new SplittableRandom(seed).nextLong();
        for (long part : position) {
            key = new SplittableRandom(key + part).nextLong();
        }
        return new SplittableRandom(key);
    }
}
