package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.ShippedModel;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.testkit.ShippedModelContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Nested;

/** The shipped models, under the contract that outsiders get. */
class ModelContractsTest {
    abstract static class Named extends ShippedModelContract {
        private final String name;
        private final String smiles;

        Named(String name, String smiles) {
            this.name = name;
            this.smiles = smiles;
        }

        @Override
        protected ShippedModel plugin() {
            return CATALOG.get(Kind.MODEL, name);
        }

        @Override
        protected Optional<Path> given(Path directory) throws IOException {
            return smiles == null
                    ? Optional.empty()
                    : Optional.of(Files.writeString(directory.resolve("given.smi"), smiles));
        }
    }

    @Nested
    class Qm9 extends Named {
        Qm9() {
            super("qm9", null);
        }
    }

    @Nested
    class Lm1b extends Named {
        Lm1b() {
            super("lm1b", null);
        }
    }

    @Nested
    class Qm9Conformers extends Named {
        Qm9Conformers() {
            super("qm9-conformers", "C[C@H](O)/C=C/C#N");
        }
    }

    @Nested
    class DrugConformers extends Named {
        DrugConformers() {
            super("drug-conformers", "CC(C)Cc1ccc(cc1)[C@H](C)C(=O)O");
        }
    }
}
