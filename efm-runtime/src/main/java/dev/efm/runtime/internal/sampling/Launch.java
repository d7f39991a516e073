package dev.efm.runtime.internal.sampling;

import dev.efm.api.UserException;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.state.State;
import dev.efm.runtime.internal.parallel.Seeds;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.Sampling;
import java.util.List;
import java.util.random.RandomGenerator;

/** Turns a request into walkers, and refuses one that the model cannot honour. */
public record Launch(Assembly model, Catalog catalog, boolean flowMap) {
    private static final int FLOW_MAP_STEPS = 4;
    private static final int FLOW_STEPS = 100;

    /** Returns the request's number of steps, or else the model's. */
    public int steps(Sampling sampling) {
        int own = model.settings().get(FlowKeys.SAMPLE_STEPS);
        return sampling.steps().orElse(own > 0 ? own : flowMap ? FLOW_MAP_STEPS : FLOW_STEPS);
    }

    /** Returns sample number {@code offset} of a request. The start's time keeps completions from reusing its noise. */
    public Walker walker(Sampling sampling, State start, long offset) {
        check(sampling, start);
        int limit = model.space().limit();
        RandomGenerator random =
                Seeds.stream(sampling.seed(), sampling.first() + offset, Double.doubleToLongBits(start.time()));
        return new Walker(
                start.time() > 0
                        ? start
                        : model.expand().begin(start, model.domain().openingPrior(start.source(), model.prior(random))),
                random,
                sampling.minSize().orElse(0),
                Math.min(limit, sampling.maxSize().orElse(limit)));
    }

    /** Checks that a size that is asked for can be reached from a state. */
    public void check(Sampling sampling, State start) {
        if (sampling.minSize().isEmpty()) {
            return;
        }
        if (!model.head().honoursSize()) {
            List<InsertionHead> able = catalog.all(Kind.INSERTION).stream()
                    .filter(head -> head.law(model.space(), model.settings()).honoursSize())
                    .toList();
            throw new UserException(
                    "this model's insertion head, " + model.settings().get(Kind.INSERTION.choice())
                            + ", cannot be conditioned on a size; train with one that can: " + Catalog.names(able));
        }
        int least = sampling.minSize().getAsInt();
        int most = sampling.maxSize().orElse(least);
        boolean grows = model.schedule().fraction(start.time()) < 1 && Sampler.hasOpenSlot(model, start);
        int reach = grows ? model.space().limit() : start.size();
        if (least > reach || most < start.size()) {
            throw new UserException("the size " + least + (most > least ? ".." + most : "") + " is out of reach: "
                    + (start.size() > 0 ? "from the " + start.size() + " elements that are there, " : "")
                    + "this model makes sizes from " + Math.max(1, start.size()) + " to " + reach);
        }
    }
}
