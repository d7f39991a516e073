package dev.efm.runtime.internal.training;

import dev.efm.api.UserException;
import dev.efm.runtime.internal.archive.Checkpoint;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.job.Training;
import dev.efm.sdk.output.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Checks, before any work, that a run can write its files and destroys none that the user wants. */
final class Destination {
    private Destination() {}

    static void check(Catalog catalog, Training job) {
        List<Path> outputs = List.of(job.output(), job.checkpoint());
        outputs.forEach(AtomicFile::checkWritable);
        Stream.of(job.dataFiles().stream(), job.validationFile().stream(), job.configFile().stream())
                .flatMap(files -> files)
                .filter(input -> isSame(input, job.output()))
                .findFirst()
                .ifPresent(input -> {
                    throw new UserException(input + " is an input of this run; choose another name for the model");
                });
        if (job.resumes() && !Files.exists(job.checkpoint())) {
            throw new UserException("there is nothing to resume: " + job.checkpoint() + " does not exist");
        }
        if (job.resumes() || job.forces()) {
            return;
        }
        for (Path file : outputs) {
            if (Files.exists(file) && !(file.equals(job.checkpoint()) && isUntrained(catalog, file))) {
                throw new UserException(
                        file + " exists; go on with --resume, overwrite it with --force, or choose another name");
            }
        }
    }

    /** A run that failed before it saved any step leaves a checkpoint that is not worth keeping. */
    private static boolean isUntrained(Catalog catalog, Path file) {
        try {
            Checkpoint checkpoint = ModelFile.open(catalog, file.toString()).checkpoint();
            return checkpoint != null && checkpoint.position().step() == 0;
        } catch (UserException unreadable) {
            return false;
        }
    }

    private static boolean isSame(Path input, Path output) {
        try {
            return Files.exists(output) && Files.isSameFile(input, output);
        } catch (IOException absent) {
            return false;
        }
    }
}
