package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.ShippedModel;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A shipped model opens by its name, with the plugins on the test's class path, and gives valid samples. */
public abstract class ShippedModelContract extends PluginContract<ShippedModel> {
    private static final int DRAWN = 8;

    /** Makes the test. */
    protected ShippedModelContract() {}

    /** Writes a file to grow around, for a model that cannot start from nothing. By default there is none. */
    protected Optional<Path> given(Path directory) throws IOException {
        return Optional.empty();
    }

    @Test
    final void itOpensByNameAndMostOfItsSamplesAreValid(@TempDir Path directory) throws IOException {
        try (Efm efm = Efm.builder().plugin(plugin()).threads(1).build();
                Model<?> model = efm.open(plugin().name(), settings())) {
            require(
                    !model.info().stages().isEmpty(),
                    "The model has no record of its training; ship what train wrote.");
            long valid = valid(model, given(directory));
            require(2 * valid >= DRAWN, "Only %d of %d samples are valid.", valid, DRAWN);
        } catch (UserException e) {
            throw new AssertionError(
                    "open() must give a whole model file each time, and the jar must depend on the model's plugins: "
                            + e.getMessage(),
                    e);
        }
    }

    private static <T> long valid(Model<T> model, Optional<Path> given) {
        Sampling sampling = Sampling.of(DRAWN);
        return given.map(file -> model.sample(sampling, model.readGiven(file, Notices.IGNORE)))
                .orElseGet(() -> model.sample(sampling))
                .limit(DRAWN)
                .filter(sample -> model.modality().verdict(sample) == Verdict.VALID)
                .count();
    }
}
