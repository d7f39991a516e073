package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.Engine;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.EngineContract;
import org.junit.jupiter.api.Nested;

/** Both engines, under the contract that outsiders get. */
class EngineContractsTest {
    @Nested
    class OnnxRuntime extends EngineContract {
        @Override
        protected Engine plugin() {
            return CATALOG.get(Kind.ENGINE, "onnx");
        }
    }

    @Nested
    class SameDiff extends EngineContract {
        @Override
        protected Engine plugin() {
            return CATALOG.get(Kind.ENGINE, "dl4j");
        }
    }
}
