package dev.efm.runtime.internal.plugins;

import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.plugin.Modality;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.plugin.ShippedModel;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.settings.Setting;
import java.util.List;

/**
 * An extension point.
 *
 * @param key the word for it in settings and listings
 */
public record Kind<P extends Plugin>(String key, Class<P> type) {
    public static final Kind<ExpandOperator> EXPAND = new Kind<>("expand", ExpandOperator.class);
    public static final Kind<InsertionHead> INSERTION = new Kind<>("insertion", InsertionHead.class);
    public static final Kind<TransportMap> TRANSPORT = new Kind<>("transport", TransportMap.class);
    public static final Kind<Interpolant> INTERPOLANT = new Kind<>("interpolant", Interpolant.class);
    public static final Kind<Engine> ENGINE = new Kind<>("engine", Engine.class);
    public static final Kind<ShippedModel> MODEL = new Kind<>("model", ShippedModel.class);

    @SuppressWarnings("unchecked") // A class literal cannot carry the wildcard.
    public static final Kind<Modality<?>> MODALITY =
            new Kind<>("modality", (Class<Modality<?>>) (Class<?>) Modality.class);

    /** The kinds of which a model has one each, chosen by the setting of the same name. */
    public static final List<Kind<?>> OF_MODEL = List.of(MODALITY, EXPAND, INSERTION, TRANSPORT, INTERPOLANT);

    public static final List<Kind<?>> ALL = List.of(MODALITY, EXPAND, INSERTION, TRANSPORT, INTERPOLANT, ENGINE, MODEL);

    /** Returns the setting that chooses a plugin of this kind. */
    public Setting<String> choice() {
        return Setting.text(key, "", "The name of the " + type.getSimpleName() + " plugin.");
    }
}
