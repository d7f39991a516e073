package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Modality;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Step;
import dev.efm.sdk.output.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code efm sample}. */
@Command(name = "sample", description = "Draw samples from a model.", sortOptions = false)
final class SampleCommand extends DrawingCommand {
    private static final int TRACED_SAMPLES = 4;
    private static final int TRACED_STEPS = 8;

    @Option(
            names = "-n",
            paramLabel = "N",
            description = "How many to draw; with --given, for each record (default: 10).")
    private long count = 10;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Its extension picks the format (default: standard output).")
    private @Nullable String output;

    @Option(
            names = "--given",
            paramLabel = "FILE",
            description = "Grow around each record of this file, such as a scaffold.")
    private @Nullable Path given;

    @Option(names = "--keep-invalid", description = "Write invalid samples too.")
    private boolean keepInvalid;

    @Option(
            names = "--until-valid",
            description = "Draw on until N valid, connected samples are written. Not for metrics.")
    private boolean untilValid;

    @Option(names = "--trace", paramLabel = "FILE.png", description = "Draw the first few samples as they grow.")
    private @Nullable Path trace;

    @Override
    int run(Efm efm, Console console) throws IOException {
        if (keepInvalid && untilValid) {
            throw new UserException("--keep-invalid and --until-valid contradict each other; choose one");
        }
        if (trace != null && !trace.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw new UserException("--trace writes a PNG, so " + trace + " must end in .png");
        }
        if ("-".equals(output)) {
            output = null;
        }
        Optional.ofNullable(trace).ifPresent(AtomicFile::checkWritable);
        try (Model<?> opened = efm.open(model, options.settings())) {
            sample(opened, console);
        }
        return 0;
    }

    private <T> void sample(Model<T> opened, Console console) throws IOException {
        List<T> shown = new ArrayList<>();
        Path file = given;
        Consumer<Consumer<T>> records = file == null ? null : sink -> readGiven(opened, file, console, shown, sink);
        Drawn drawn = venue().sample(opened, drawing(opened.modality()), records, output, console.out());
        if (trace != null) {
            drawTrace(opened, shown, trace);
        }
        console.note(Summaries.ofSamples(drawn, output));
        console.note(Summaries.ofPlan(opened.plan(sampling(count)), opened.networkCalls(sampling(count))));
    }

    /** Also keeps the first few records, for the trace. */
    private static <T> void readGiven(Model<T> opened, Path file, Console console, List<T> shown, Consumer<T> sink) {
        opened.readGiven(file, console, record -> {
            if (shown.size() < TRACED_SAMPLES) {
                shown.add(record);
            }
            sink.accept(record);
        });
        console.countSkipped();
        if (shown.isEmpty()) {
            throw new UserException(file + " holds nothing that this model can grow from");
        }
    }

    Drawing drawing(Modality<?> modality) {
        boolean gzip = output != null && output.toLowerCase(Locale.ROOT).endsWith(".gz");
        return new Drawing(sampling(count), keepInvalid, untilValid, format(modality), gzip);
    }

    private <T> void drawTrace(Model<T> opened, List<T> shown, Path file) {
        Sampling few = sampling(Math.max(1, Math.min(count, TRACED_SAMPLES / Math.max(1, shown.size()))));
        List<Step> plan = opened.plan(few);
        int columns = Math.min(TRACED_STEPS, plan.size());
        // Columns crowd towards the start, where the growth happens.
        List<Integer> steps = IntStream.rangeClosed(1, columns)
                .mapToObj(column ->
                        column - 1 + (int) Math.round((plan.size() - columns) * Math.pow((double) column / columns, 5)))
                .toList();
        List<List<T>> rows = opened.trace(few, shown).stream()
                .map(frames -> steps.stream().map(frames::get).toList())
                .toList();
        List<String> captions = steps.stream()
                .map(k -> String.format(
                        Locale.ROOT, "step %d, t = %.2f", k + 1, plan.get(k).to()))
                .toList();
        OutputFiles.write(file, out -> opened.modality().trace(rows, captions, out));
    }

    private String format(Modality<?> modality) {
        Path path = output == null ? null : Path.of(output);
        // A device or a pipe has no extension to go by.
        if (path == null || AtomicFile.isDevice(path)) {
            return modality.formats().get(0);
        }
        String name =
                String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        String extension = name.substring(name.lastIndexOf('.') + 1);
        if (!name.contains(".") || !modality.formats().contains(extension)) {
            throw new UserException("cannot tell a format from the name " + output + "; a " + modality.name()
                    + " model writes ." + String.join(", .", modality.formats()));
        }
        return extension;
    }
}
