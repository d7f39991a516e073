package dev.efm.runtime.internal.wiring;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import java.util.Optional;

/**
 * What a runtime lends to the models that it opens and trains.
 *
 * @param engine the chosen one, on its device
 * @param fallback why that is the processor, when a GPU was preferred
 */
public record Host(Catalog catalog, Engine engine, int threads, Optional<String> fallback) {
    /** Puts the named engine on a device. */
    public static Host of(Catalog catalog, String engineName, Device device, int threads) {
        Engine engine = catalog.get(Kind.ENGINE, engineName);
        try {
            return new Host(catalog, device.gpu().isPresent() ? engine.on(device) : engine, threads, Optional.empty());
        } catch (UserException e) {
            if (!device.fallsBack()) {
                throw e;
            }
            return new Host(catalog, engine, threads, Optional.of("running on the CPU: " + e.getMessage()));
        }
    }
}
