package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.ShippedModel;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.ShippedModelContract;
import org.junit.jupiter.api.Nested;

/** The shipped models, under the contract that outsiders get. */
class ModelContractsTest {
    @Nested
    class Qm9 extends ShippedModelContract {
        @Override
        protected ShippedModel plugin() {
            return CATALOG.get(Kind.MODEL, "qm9");
        }
    }
}
