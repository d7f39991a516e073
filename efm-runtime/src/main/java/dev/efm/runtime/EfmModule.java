package dev.efm.runtime;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import com.google.inject.multibindings.Multibinder;
import dev.efm.api.plugin.Plugin;
import java.util.Set;

/**
 * Makes an application's Guice injector provide one {@link Efm}, which the application closes. It is built from two
 * bindings:
 *
 * <ul>
 *   <li>{@link Efm.Builder}, which {@code Modules.override} can replace to choose the engine, device or threads;
 *   <li>the multibound {@code Set<Plugin>}, whose plugins the application's injector makes. Each takes the place of the
 *       one of its kind and name on the class path.
 * </ul>
 */
public final class EfmModule extends AbstractModule {
    /** Makes the module. */
    public EfmModule() {}

    @Override
    protected void configure() {
        Multibinder.newSetBinder(binder(), Plugin.class);
    }

    @Provides
    Efm.Builder builder() {
        return Efm.builder();
    }

    @Provides
    @Singleton
    Efm efm(Efm.Builder builder, Set<Plugin> plugins) {
        return new Efm(builder, plugins);
    }
}
