package dev.efm.flow.interpolant;

import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import java.util.List;

/** x = (1 − tᵢ) x₀ + tᵢ x₁. */
public final class LinearInterpolant implements Interpolant {
    @Override
    public String name() {
        return "linear";
    }

    @Override
    public String description() {
        return "Mixes noise and data in proportion to each element's local time.";
    }

    @Override
    public List<Setting<?>> settings() {
        return StandardCourse.SETTINGS;
    }

    @Override
    public Course course(Space space, Settings settings) {
        return StandardCourse.of(space, settings, 1);
    }
}
