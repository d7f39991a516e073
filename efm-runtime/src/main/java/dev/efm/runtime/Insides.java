package dev.efm.runtime;

import dev.efm.api.Internal;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.training.Crew;
import dev.efm.runtime.internal.training.Trainee;
import dev.efm.runtime.internal.training.Trainer;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Internal: what {@code efm-spark} needs of a runtime. It may change in any release. */
@Internal
public final class Insides {
    private Insides() {}

    /** Trains as {@link Efm#train} does, with the steps taken by a crew. */
    public static boolean train(Efm efm, Training job, TrainingListener listener, Crew crew) {
        return Trainer.train(efm.catalog(), efm.engine(), efm.threads(), job, listener, crew);
    }

    /** Returns a worker for such a crew. */
    public static Trainee trainee(Efm efm, Crew.Briefing briefing) {
        return new Trainee(briefing, efm.catalog(), efm.engine(), efm.threads());
    }

    /** Returns the bytes of a model file, or of a shipped model. */
    public static byte[] bytes(Efm efm, String model) throws IOException {
        if (Files.isRegularFile(Path.of(model))) {
            return Files.readAllBytes(Path.of(model));
        }
        try (InputStream shipped = efm.catalog().get(Kind.MODEL, model).open()) {
            return shipped.readAllBytes();
        }
    }
}
