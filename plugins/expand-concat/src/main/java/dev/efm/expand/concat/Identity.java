package dev.efm.expand.concat;

import dev.efm.api.plugin.Interpolant;

/**
 * A fixed canvas: an ordinary flow or flow map. The size is drawn once, before the first step, and every element is
 * present from time 0. After that the operator is the identity.
 */
public final class Identity extends Concat {
    @Override
    public String name() {
        return "identity";
    }

    @Override
    public String description() {
        return "A fixed canvas: the size is drawn first, and nothing is inserted later.";
    }

    @Override
    public Interpolant.Schedule schedule(Interpolant.Schedule offered) {
        return new AtOnce();
    }

    private record AtOnce() implements Interpolant.Schedule {
        @Override
        public double fraction(double time) {
            return time > 0 ? 1 : 0;
        }

        @Override
        public double quantile(double fraction) {
            return 0;
        }

        @Override
        public double hazard(double time) {
            return time > 0 ? 0 : Double.POSITIVE_INFINITY;
        }
    }
}
