package dev.efm.api.plugin;

import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;

/** Says what a state at time t looks like, given clean data: insertion times, mixing, prior and time warp. */
public interface Interpolant extends Plugin {
    /**
     * Returns the interpolant for one model.
     *
     * @throws UserException if the settings do not suit the space
     */
    Course course(Space space, Settings settings);

    /** The law of insertion times. */
    interface Schedule {
        /** Returns α(t), the probability that an element is inserted by time t. It rises from α(0) = 0 to α(1) = 1. */
        double fraction(double time);

        /** Returns the least time at which α reaches a fraction in (0, 1). */
        double quantile(double fraction);

        /** Returns the hazard α′(t) / (1 − α(t)), or 0 once everything is inserted. */
        double hazard(double time);

        /** Returns ρ(s, t) = (α(t) − α(s)) / (1 − α(s)), the share of the missing elements that a jump inserts. */
        default double share(double from, double to) {
            double left = 1 - fraction(from);
            return left <= 0 ? 0 : Math.min(1, (fraction(to) - fraction(from)) / left);
        }
    }

    /** An interpolant with its settings fixed: x = (1 − β(tᵢ)) x₀ + β(tᵢ) x₁ for an element of local time tᵢ. */
    interface Course {
        /** Returns the law of insertion times. */
        Schedule schedule();

        /** Returns the level β of a local time. It rises from β(0) = 0 to β(1) = 1. */
        double level(double local);

        /** Returns the derivative of {@link #level}. */
        double levelRate(double local);

        /** Returns t(τ), the global time at a warped time. Training and sampling are uniform in τ. */
        double time(double warped);

        /** Returns σ, the standard deviation of the prior. */
        double scale();
    }
}
