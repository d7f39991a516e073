package dev.efm.it.engine;

import dev.efm.api.plugin.Engine;
import java.util.ServiceLoader;

/** The engines under test, found as the runtime finds them. */
final class Engines {
    private Engines() {}

    static Engine named(String name) {
        return ServiceLoader.load(Engine.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(engine -> engine.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
