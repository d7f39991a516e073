package dev.efm.flow.interpolant;

import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import java.util.List;
import java.util.stream.Stream;

/** x = (1 − β(tᵢ)) x₀ + β(tᵢ) x₁. */
public final class MixedInterpolant implements Interpolant {
    private static final Setting<Double> BIAS = Setting.number(
            "interpolant.beta",
            2,
            0.01,
            100,
            "k in beta(u) = ku / (1 + (k - 1)u). Above 1, young elements catch up sooner.");

    @Override
    public String name() {
        return "mixed";
    }

    @Override
    public String description() {
        return "Mixes noise and data by a curve beta of each element's local time.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Stream.concat(StandardCourse.SETTINGS.stream(), Stream.<Setting<?>>of(BIAS))
                .toList();
    }

    @Override
    public Course course(Space space, Settings settings) {
        return StandardCourse.of(space, settings, settings.get(BIAS));
    }
}
