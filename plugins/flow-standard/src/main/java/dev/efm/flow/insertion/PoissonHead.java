package dev.efm.flow.insertion;

import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import java.util.List;

/** The paper's law in the limit of many steps. */
public final class PoissonHead implements InsertionHead {
    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public String description() {
        return "Predicts each slot's mean count, and draws a Poisson count, cut at the size limit.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(MeanLaw.TWO_TIME);
    }

    @Override
    public Law law(Space space, Settings settings) {
        return new MeanLaw(settings.get(MeanLaw.TWO_TIME), false);
    }
}
