package dev.efm.cli;

import dev.efm.runtime.job.Training;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code efm refine}. */
@Command(
        name = "refine",
        description = "Add a second stage that polishes a model's samples, for --set sample.refine-steps=K.",
        sortOptions = false)
final class RefineCommand extends LearningCommand {
    @Parameters(paramLabel = "MODEL", description = "A model of real vectors: a file, or the name of a shipped model.")
    private String base = "";

    @Override
    Training job(Path model) {
        return Training.refining(base, model);
    }
}
