package dev.efm.runtime.job;

import dev.efm.api.UserException;
import java.util.OptionalInt;

/** What to sample. Instances are immutable; each {@code with} method returns a changed copy. */
public final class Sampling {
    private static final long MOST_SAMPLES = 1_000_000_000_000L;
    private static final int MOST_STEPS = 100_000;

    private final long count;
    private final long first;
    private final long seed;
    private final int steps;
    private final int least;
    private final int most;

    private Sampling(long count, long first, long seed, int steps, int least, int most) {
        this.count = count;
        this.first = first;
        this.seed = seed;
        this.steps = steps;
        this.least = least;
        this.most = most;
    }

    /** Asks for a number of samples (for each prompt, if there are prompts), with seed 0 and the model's own steps. */
    public static Sampling of(long count) {
        if (count < 0) {
            throw new UserException("the number of samples cannot be negative: " + count);
        }
        if (count > MOST_SAMPLES) {
            throw new UserException("the limit on the number of samples is " + MOST_SAMPLES + ", not " + count);
        }
        return new Sampling(count, 0, 0, 0, 0, 0);
    }

    /** Sets the number of samples. */
    public Sampling withCount(long newCount) {
        return new Sampling(of(newCount).count, first, seed, steps, least, most);
    }

    /** Sets the seed. Sample i depends on the seed and i alone. */
    public Sampling withSeed(long newSeed) {
        return new Sampling(count, first, newSeed, steps, least, most);
    }

    /** Sets the number i of the first sample, to take one part of a long run. */
    public Sampling withFirst(long index) {
        return new Sampling(count, index, seed, steps, least, most);
    }

    /** Sets the number of steps. */
    public Sampling withSteps(int newSteps) {
        if (newSteps < 1 || newSteps > MOST_STEPS) {
            throw new UserException("the number of steps must be from 1 to " + MOST_STEPS + ", not " + newSteps);
        }
        return new Sampling(count, first, seed, newSteps, least, most);
    }

    /** Conditions on a final size from {@code min} to {@code max} elements, given ones included. */
    public Sampling withSize(int min, int max) {
        if (min < 1 || max < min) {
            throw new UserException("a size range needs 1 <= MIN <= MAX, not " + min + ".." + max);
        }
        return new Sampling(count, first, seed, steps, min, max);
    }

    /** Returns the number of samples. */
    public long count() {
        return count;
    }

    /** Returns the number of the first sample. */
    public long first() {
        return first;
    }

    /** Returns the seed. */
    public long seed() {
        return seed;
    }

    /** Returns the number of steps, if it is set. */
    public OptionalInt steps() {
        return steps == 0 ? OptionalInt.empty() : OptionalInt.of(steps);
    }

    /** Returns the least final size, if one is set. */
    public OptionalInt minSize() {
        return least == 0 ? OptionalInt.empty() : OptionalInt.of(least);
    }

    /** Returns the greatest final size, if one is set. */
    public OptionalInt maxSize() {
        return most == 0 ? OptionalInt.empty() : OptionalInt.of(most);
    }
}
