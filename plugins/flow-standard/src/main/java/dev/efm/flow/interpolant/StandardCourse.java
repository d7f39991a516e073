package dev.efm.flow.interpolant;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian prior, mixed by β(u) = k u / (1 + (k − 1) u). Its slope is finite and positive at both ends, which the
 * Lagrangian and Eulerian objectives need.
 *
 * @param bias k; 1 is the linear interpolant
 * @param warp the level at each warped time, or null for no warp
 */
record StandardCourse(
        Interpolant.Schedule schedule,
        double bias,
        double scale,
        @Nullable DecodingErrorWarp warp) implements Interpolant.Course {
    private static final Setting<String> SCHEDULE = Setting.choice(
            "interpolant.schedule", List.of("linear", "cosine", "polynomial"), "The law of insertion times.");
    private static final Setting<Double> EXPONENT =
            Setting.number("interpolant.exponent", 0.5, 0.01, 100, "The exponent r of the polynomial schedule t^r.");
    private static final Setting<Double> CUTOFF =
            Setting.number("interpolant.cutoff", 1, 0.001, 1, "The time after which nothing is inserted.");
    private static final Setting<Boolean> CUTOFF_WARPED = Setting.flag(
            "interpolant.cutoff-warped", false, "Read the cutoff in warped time, that is, as a share of the steps.");
    private static final Setting<String> WARP = Setting.choice(
            "interpolant.warp",
            List.of("none", "decoding-error"),
            "Spread training and sampling times evenly over the fall in decoding error.");
    private static final Setting<Integer> WARP_CLASSES = Setting.integer(
            "interpolant.warp-classes",
            0,
            0,
            1_000_000,
            "The most classes that the warp reckons with, since uneven ones are decided sooner; 0 for all.");
    private static final Setting<Double> SCALE =
            Setting.number("interpolant.scale", 1, 0.001, 1000, "The standard deviation of the prior.");

    static final List<Setting<?>> SETTINGS =
            List.of(SCHEDULE, EXPONENT, CUTOFF, CUTOFF_WARPED, WARP, WARP_CLASSES, SCALE);

    static StandardCourse of(Space space, Settings settings, double bias) {
        double scale = settings.get(SCALE);
        DecodingErrorWarp warp = settings.get(WARP).equals("none")
                ? null
                : new DecodingErrorWarp(classes(space, settings.get(WARP_CLASSES)), scale);
        double cutoff = settings.get(CUTOFF_WARPED) ? time(settings.get(CUTOFF), bias, warp) : settings.get(CUTOFF);
        String kind = settings.get(SCHEDULE);
        double exponent = kind.equals("polynomial") ? settings.get(EXPONENT) : 1;
        return new StandardCourse(new InsertionSchedule(kind.equals("cosine"), exponent, cutoff), bias, scale, warp);
    }

    /** A graph is warped by its pairs, which outnumber its nodes. */
    private static int classes(Space space, int most) {
        Channel channel = space.channel(space.parts().contains(Part.PAIRS) ? Part.PAIRS : Part.ELEMENTS);
        if (!channel.categorical() || channel.width() < 2) {
            throw new UserException(
                    "interpolant.warp=decoding-error needs data of two or more classes; available: none");
        }
        return most == 0 ? channel.width() : Math.min(channel.width(), Math.max(2, most));
    }

    private static double time(double warped, double bias, @Nullable DecodingErrorWarp warp) {
        return warp == null ? warped : mix(warp.level(warped), 1 / bias);
    }

    private static double mix(double u, double bias) {
        return u >= 1 ? 1 : bias * u / (1 + (bias - 1) * u);
    }

    @Override
    public double time(double warped) {
        return time(warped, bias, warp);
    }

    @Override
    public double level(double local) {
        return mix(local, bias);
    }

    @Override
    public double levelRate(double local) {
        return bias / Math.pow(1 + (bias - 1) * local, 2);
    }
}
