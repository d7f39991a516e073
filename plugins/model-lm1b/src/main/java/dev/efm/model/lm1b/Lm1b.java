package dev.efm.model.lm1b;

import dev.efm.api.plugin.ShippedModel;

/** A flow map trained on held-out shards of the One Billion Word benchmark (Chelba et al., 2013). */
public final class Lm1b implements ShippedModel {
    @Override
    public String name() {
        return "lm1b";
    }

    @Override
    public String description() {
        return "English news sentences from a small network, trained on part of One Billion Word.";
    }
}
