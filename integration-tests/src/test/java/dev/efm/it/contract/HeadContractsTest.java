package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.InsertionHead;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.InsertionHeadContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

/** Our insertion heads, under the contract that outsiders get. */
class HeadContractsTest {
    abstract static class Head extends InsertionHeadContract {
        private final InsertionHead plugin;
        private final String settings;

        Head(String name, String settings) {
            this.plugin = CATALOG.get(Kind.INSERTION, name);
            this.settings = settings;
        }

        @Override
        protected InsertionHead plugin() {
            return plugin;
        }

        @Override
        protected Map<String, String> settings() {
            return Rig.settings(settings);
        }
    }

    @Nested
    class Binomial extends Head {
        Binomial() {
            super("binomial", "");
        }
    }

    @Nested
    class TwoTime extends Head {
        TwoTime() {
            super("binomial", "insertion.two-time=true");
        }
    }

    @Nested
    class Poisson extends Head {
        Poisson() {
            super("poisson", "");
        }
    }

    @Nested
    class Count extends Head {
        Count() {
            super("count", "");
        }
    }

    @Nested
    class BayesCount extends Head {
        BayesCount() {
            super("count", "insertion.bayes=true");
        }
    }

    @Nested
    class Scheduled extends Head {
        Scheduled() {
            super("scheduled", "");
        }
    }
}
