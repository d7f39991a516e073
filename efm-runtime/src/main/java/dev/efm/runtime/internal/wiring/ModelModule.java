package dev.efm.runtime.internal.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.plugin.Modality;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Binds the plugins that the settings name, and checks that they suit the data. */
final class ModelModule extends AbstractModule {
    private final Catalog catalog;
    private final Settings settings;
    private final Map<String, String> description;

    ModelModule(Catalog catalog, Settings settings, Map<String, String> description) {
        this.catalog = catalog;
        this.settings = settings;
        this.description = description;
    }

    @Override
    protected void configure() {
        binder().requireExplicitBindings();
        binder().disableCircularProxies();
    }

    @Provides
    @Singleton
    Modality<?> modality() {
        return chosen(Kind.MODALITY);
    }

    @Provides
    @Singleton
    Domain<?> domain(Modality<?> modality) {
        return modality.domain(description, settings);
    }

    @Provides
    Space space(Domain<?> domain) {
        return domain.space();
    }

    @Provides
    ExpandOperator expand(Space space, Interpolant.Course course) {
        return suiting(Kind.EXPAND, operator -> operator.check(space)).configured(settings, course);
    }

    @Provides
    TransportMap transport(Space space) {
        return suiting(
                Kind.TRANSPORT,
                map -> space.channels().forEach((part, channel) -> {
                    if (!map.suits(channel)) {
                        throw new UserException(
                                "it cannot move " + (channel.categorical() ? "categorical " : "real ") + part.key());
                    }
                }));
    }

    @Provides
    @Singleton
    Interpolant.Course course(Space space) {
        return chosen(Kind.INTERPOLANT).course(space, settings);
    }

    @Provides
    InsertionHead.Law head(Space space) {
        return chosen(Kind.INSERTION).law(space, settings);
    }

    @Provides
    Assembly assembly(
            Modality<?> modality,
            Domain<?> domain,
            ExpandOperator expand,
            Interpolant.Course course,
            InsertionHead.Law head,
            TransportMap transport) {
        return new Assembly(
                settings,
                modality,
                domain,
                domain.space(),
                expand,
                course,
                expand.schedule(course.schedule()),
                head,
                transport,
                domain.network(course));
    }

    private <P extends Plugin> P chosen(Kind<P> kind) {
        return catalog.get(kind, settings.get(kind.choice()));
    }

    private <P extends Plugin> P suiting(Kind<P> kind, Consumer<P> check) {
        P plugin = chosen(kind);
        objection(plugin, check).ifPresent(reason -> {
            List<P> others = catalog.all(kind).stream()
                    .filter(other -> objection(other, check).isEmpty())
                    .toList();
            throw new UserException(kind.key() + "=" + plugin.name() + " does not suit "
                    + modality().name() + " data: " + reason + "; available for it: " + Catalog.names(others));
        });
        return plugin;
    }

    private static <P> Optional<String> objection(P plugin, Consumer<P> check) {
        try {
            check.accept(plugin);
            return Optional.empty();
        } catch (UserException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }
}
