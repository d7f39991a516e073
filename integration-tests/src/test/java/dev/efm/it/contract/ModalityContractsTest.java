package dev.efm.it.contract;

import static dev.efm.it.contract.Shipped.CATALOG;

import dev.efm.api.plugin.Modality;
import dev.efm.it.rig.Rig;
import dev.efm.testkit.ModalityContract;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Nested;

/** Our modalities, under the contract that outsiders get. */
class ModalityContractsTest {
    abstract static class Small extends ModalityContract<Object> {
        private final String recipe;
        private final String file;
        private final String text;

        Small(String recipe, String file, String text) {
            this.recipe = recipe;
            this.file = file;
            this.text = text;
        }

        @Override
        @SuppressWarnings("unchecked")
        protected Modality<Object> plugin() {
            return (Modality<Object>) CATALOG.recipes().get(recipe).modality();
        }

        @Override
        protected String recipe() {
            return recipe;
        }

        @Override
        protected Map<String, String> settings() {
            return Rig.settings("network.layers=1 network.width=16 network.heads=2");
        }

        @Override
        protected Path data(Path directory) throws IOException {
            return Files.writeString(directory.resolve(file), text);
        }
    }

    @Nested
    class Points extends Small {
        Points() {
            super("points", "sets.jsonl", "[[1, 2], [3, 4.5]]\n[[0, 1], [2, 2], [-1, 3], [5, 0]]\n");
        }
    }

    @Nested
    class Molecules extends Small {
        Molecules() {
            super("molecule", "molecules.smi", "CC(=O)Nc1ccco1\nCC#N\nOC1CC1F\n[NH3+]CC([O-])=O\n");
        }
    }

    @Nested
    class Text extends Small {
        Text() {
            super("text", "lines.txt", "the cat sat\nthe dog sat on the cat today\na dog ran\n".repeat(3));
        }
    }

    @Nested
    class Conformers extends Small {
        Conformers() {
            super("conformer", "references.sdf.gz", "");
        }

        @Override
        protected Map<String, String> settings() {
            return Rig.settings("network.layers=1 network.width=16 network.pair-width=8");
        }

        @Override
        protected Path data(Path directory) throws IOException {
            try (InputStream bytes = getClass().getResourceAsStream("/dev/efm/it/conformer/references.sdf.gz")) {
                return Files.write(directory.resolve("references.sdf.gz"), bytes.readAllBytes());
            }
        }
    }
}
