package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.Modality;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Step;
import dev.efm.sdk.output.AtomicFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code efm sample}. */
@Command(name = "sample", description = "Draw samples from a model.", sortOptions = false)
final class SampleCommand extends DrawingCommand {
    private static final int TRACED_SAMPLES = 4;
    private static final int TRACED_STEPS = 8;
    private static final int PATIENCE = 10_000;

    @Option(
            names = "-n",
            paramLabel = "N",
            description = "How many to draw; with --given, for each record (default: 10).")
    private long count = 10;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Its extension picks the format (default: standard output).")
    private @Nullable Path output;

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

    private final Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
    private long written;

    @Override
    int run(Efm efm, Console console) throws IOException {
        if (keepInvalid && untilValid) {
            throw new UserException("--keep-invalid and --until-valid contradict each other; choose one");
        }
        if (trace != null && !trace.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
            throw new UserException("--trace writes a PNG, so " + trace + " must end in .png");
        }
        Stream.of(output, trace).filter(Objects::nonNull).forEach(AtomicFile::checkWritable);
        try (Model<?> opened = efm.open(model, options.settings())) {
            sample(opened, console);
        }
        return 0;
    }

    private <T> void sample(Model<T> opened, Console console) throws IOException {
        String format = format(opened.modality());
        List<T> prompts = given == null ? List.of() : opened.readGiven(given, console);
        console.countSkipped();
        if (given != null && prompts.isEmpty()) {
            throw new UserException(given + " holds nothing that this model can grow from");
        }
        AtomicFile.Content content = out -> {
            try (Sink<T> sink =
                    opened.modality().write(format, out, opened.info().description())) {
                write(opened, prompts, sink);
            }
        };
        if (output == null) {
            OutputStream buffered = new BufferedOutputStream(console.out());
            content.writeTo(buffered);
            buffered.flush();
        } else {
            AtomicFile.write(output, isGzip(output) ? gzipped(content) : content);
        }
        if (trace != null) {
            drawTrace(opened, prompts, trace);
        }
        console.note(Summaries.ofSamples(verdicts, written, output));
        console.note(Summaries.ofPlan(opened.plan(sampling(count))));
    }

    private <T> void write(Model<T> opened, List<T> prompts, Sink<T> sink) throws IOException {
        if (!untilValid) {
            take(
                    opened,
                    prompts.isEmpty() ? opened.sample(sampling(count)) : opened.sample(sampling(count), prompts),
                    sink,
                    Long.MAX_VALUE);
            return;
        }
        // Each record draws from a range of sample numbers of its own, however many it turns out to need.
        long span = 1L << 36;
        for (int record = 0; record < Math.max(1, prompts.size()); record++) {
            Sampling endless = sampling(count == 0 ? 0 : span).withFirst(record * span);
            take(
                    opened,
                    prompts.isEmpty() ? opened.sample(endless) : opened.sample(endless, List.of(prompts.get(record))),
                    sink,
                    sampling(count).count());
        }
    }

    private <T> void take(Model<T> opened, Stream<T> samples, Sink<T> sink, long wanted) throws IOException {
        long taken = 0;
        int sinceLast = 0;
        for (Iterator<T> each = samples.iterator(); taken < wanted && each.hasNext(); ) {
            T sample = each.next();
            Verdict verdict = opened.modality().verdict(sample);
            verdicts.merge(verdict, 1L, Long::sum);
            if (verdict == Verdict.VALID || keepInvalid || (verdict != Verdict.INVALID && !untilValid)) {
                sink.write(sample);
                taken++;
                sinceLast = 0;
            } else if (untilValid && ++sinceLast == PATIENCE) {
                throw new UserException(
                        "--until-valid drew " + PATIENCE + " samples in a row and none was valid and connected;"
                                + " try more --steps, another --size, or a model that is trained longer");
            }
        }
        written += taken;
    }

    private <T> void drawTrace(Model<T> opened, List<T> prompts, Path file) {
        List<T> shown = prompts.subList(0, Math.min(TRACED_SAMPLES, prompts.size()));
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
        AtomicFile.write(file, out -> opened.modality().trace(rows, captions, out));
    }

    private String format(Modality<?> modality) {
        if (output == null || (Files.exists(output) && !Files.isRegularFile(output))) {
            return modality.formats().get(0);
        }
        String name =
                String.valueOf(output.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
        String extension = name.substring(name.lastIndexOf('.') + 1);
        if (!name.contains(".") || !modality.formats().contains(extension)) {
            throw new UserException("cannot tell a format from the name " + output + "; a " + modality.name()
                    + " model writes ." + String.join(", .", modality.formats()));
        }
        return extension;
    }

    private static boolean isGzip(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    }

    private static AtomicFile.Content gzipped(AtomicFile.Content content) {
        return out -> {
            GZIPOutputStream zip = new GZIPOutputStream(out);
            content.writeTo(zip);
            zip.finish();
        };
    }
}
