package dev.efm.flow.insertion;

import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import java.util.List;

/** The paper's law for few steps: a binomial count at each slot, capped from left to right. */
public final class BinomialHead implements InsertionHead {
    @Override
    public String name() {
        return "binomial";
    }

    @Override
    public String description() {
        return "Predicts each slot's mean count, and draws a binomial within the size limit.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(MeanLaw.TWO_TIME);
    }

    @Override
    public Law law(Space space, Settings settings) {
        return new MeanLaw(settings.get(MeanLaw.TWO_TIME), true);
    }
}
