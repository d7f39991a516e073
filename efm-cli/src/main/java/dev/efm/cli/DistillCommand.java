package dev.efm.cli;

import dev.efm.runtime.job.Training;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code efm distill}. */
@Command(
        name = "distill",
        description = "Turn a model into a flow map that samples in one to four steps.",
        sortOptions = false)
final class DistillCommand extends LearningCommand {
    @Parameters(paramLabel = "MODEL", description = "The teacher: a model file, or the name of a shipped model.")
    private String teacher = "";

    @Override
    Training job(Path model) {
        return Training.distilling(teacher, model);
    }
}
