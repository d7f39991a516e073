package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.Interpolant;
import dev.efm.api.plugin.TransportMap;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.InterpolantContract;
import dev.efm.testkit.TransportMapContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

/** Our interpolants and transport maps, under the contracts that outsiders get. */
class FlowContractsTest {
    abstract static class Mixing extends InterpolantContract {
        private final Interpolant plugin;
        private final String settings;

        Mixing(String name, String settings) {
            this.plugin = CATALOG.get(Kind.INTERPOLANT, name);
            this.settings = settings;
        }

        @Override
        protected Interpolant plugin() {
            return plugin;
        }

        @Override
        protected Map<String, String> settings() {
            return Rig.settings(settings);
        }
    }

    @Nested
    class Linear extends Mixing {
        Linear() {
            super("linear", "");
        }
    }

    @Nested
    class Warped extends Mixing {
        Warped() {
            super("linear", "interpolant.warp=decoding-error interpolant.schedule=polynomial");
        }
    }

    @Nested
    class Mixed extends Mixing {
        Mixed() {
            super("mixed", "interpolant.schedule=cosine interpolant.cutoff=0.5");
        }
    }

    @Nested
    class Velocity extends TransportMapContract {
        @Override
        protected TransportMap plugin() {
            return CATALOG.get(Kind.TRANSPORT, "velocity");
        }
    }

    @Nested
    class Denoiser extends TransportMapContract {
        @Override
        protected TransportMap plugin() {
            return CATALOG.get(Kind.TRANSPORT, "denoiser");
        }
    }
}
