package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.runtime.job.Sampling;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that draws samples from a model. */
abstract class DrawingCommand extends Subcommand {
    @Parameters(paramLabel = "MODEL", description = "A model file, or the name of a shipped model.")
    String model = "";

    @Mixin
    RunOptions options = new RunOptions();

    @Option(
            names = "--steps",
            paramLabel = "K",
            description = "Sampling steps (default: 4 for a flow map, 100 for a flow).")
    private @Nullable Integer steps;

    @Option(
            names = "--size",
            paramLabel = "N|MIN..MAX",
            description = "The number of elements of each sample, given ones included.")
    private @Nullable String size;

    @Override
    Optional<RunOptions> runOptions() {
        return Optional.of(options);
    }

    @Override
    String memoryAdvice() {
        return "lower sample.batch, sample.shard or --threads, or " + super.memoryAdvice();
    }

    Sampling sampling(long count) {
        Sampling sampling = Sampling.of(count).withSeed(options.seed().orElse(0L));
        if (steps != null) {
            sampling = sampling.withSteps(steps);
        }
        if (size == null) {
            return sampling;
        }
        Matcher range = Pattern.compile("(\\d{1,9})(?:\\.\\.(\\d{1,9}))?").matcher(size.strip());
        if (!range.matches()) {
            throw new UserException("--size takes a number or a range, as in 7 or 5..8, not '" + size + "'");
        }
        return sampling.withSize(
                Integer.parseInt(range.group(1)), Integer.parseInt(range.group(range.group(2) == null ? 1 : 2)));
    }
}
