package dev.efm.runtime.internal.training;

import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.internal.settings.TrainKeys;
import java.util.stream.LongStream;

/** A run's limits, and the learning-rate schedule that fits itself to them. A limit of 0 is none. */
public record Budget(int steps, double seconds, int warmup, boolean cosine, double finalRate) {
    public static Budget of(Settings settings) {
        Budget budget = new Budget(
                settings.get(TrainKeys.STEPS),
                60 * settings.get(TrainKeys.MINUTES),
                settings.get(TrainKeys.WARMUP),
                settings.get(TrainKeys.SCHEDULE).equals("cosine"),
                settings.get(TrainKeys.FINAL_RATE));
        if (budget.steps == 0 && budget.seconds == 0) {
            throw new UserException("training needs a budget: give --minutes above 0, or --set train.steps=N");
        }
        return budget;
    }

    /** Returns the share that is spent, of whichever limit is nearer. */
    public double fraction(long step, double elapsed) {
        return Math.min(1, Math.max(steps == 0 ? 0 : (double) step / steps, seconds == 0 ? 0 : elapsed / seconds));
    }

    /** Returns the {@link #rateFactor} of each of the next steps: so many, or those that are left. */
    double[] rateFactors(long step, int most, double elapsed) {
        return LongStream.range(step, steps == 0 ? step + most : Math.min(steps, step + most))
                .mapToDouble(next -> rateFactor(next, elapsed))
                .toArray();
    }

    /** Returns the learning rate, as a share of its peak. */
    public double rateFactor(long step, double elapsed) {
        double rise = Math.min(1, (step + 1.0) / Math.max(1, warmup));
        return cosine
                ? rise * (finalRate + (1 - finalRate) * (1 + Math.cos(Math.PI * fraction(step, elapsed))) / 2)
                : rise;
    }
}
