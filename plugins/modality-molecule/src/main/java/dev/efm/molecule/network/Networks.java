package dev.efm.molecule.network;

import dev.efm.api.plugin.Interpolant;
import java.util.List;
import dev.efm.api.network.Network;
import dev.efm.api.data.Recipe;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;

/** The networks and recipes that the molecule modality offers. */
public final class Networks {
    private static final Setting<Integer> LAYERS = Setting.integer("network.layers", 4, 1, 64, "The number of blocks.");
    private static final Setting<Integer> WIDTH =
            Setting.integer("network.width", 128, 8, 4096, "The number of features of each atom.");
    private static final Setting<Integer> HEADS =
            Setting.integer("network.heads", 4, 1, 64, "The number of attention heads, which divides the width.");

    private Networks() {}

    /** Returns the settings that choose and size a network. */
    public static List<Setting<?>> settings() {
        return List.of(LAYERS, WIDTH, HEADS);
    }

    /** Returns the network that the settings choose. */
    public static Network create(Space space, Settings settings, Interpolant.Course course) {
        return new GraphTransformer(settings.get(LAYERS), settings.get(WIDTH), settings.get(HEADS), course.scale());
    }

    /** Returns the recipes. */
    public static List<Recipe> recipes() {
        return List.of();
    }
}
