package dev.efm.cli;

import dev.efm.runtime.job.Training;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code efm train}. */
@Command(name = "train", description = "Train a model on your data.", sortOptions = false)
final class TrainCommand extends LearningCommand {
    @Parameters(
            paramLabel = "RECIPE|CONFIG.yaml",
            description = "A recipe from 'efm plugins', or a settings file that names one.")
    private String recipe = "";

    @Override
    Training job(Path model) {
        return Training.of(recipe, model);
    }
}
