package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Verdict;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/**
 * Internal: draws what {@code efm sample} asks for, or a stretch of it, and writes those samples that are kept.
 *
 * @param sampling the request, whose count is for each given record
 * @param format one of the modality's
 */
public record Drawing(Sampling sampling, boolean keepInvalid, boolean untilValid, String format, boolean gzip) {
    /** The most samples in a row that {@code --until-valid} may reject. */
    public static final int PATIENCE = 10_000;

    /** With {@code --until-valid} each record has a range of sample numbers of its own, however many it needs. */
    private static final long SPAN = 1L << 36;

    private interface Work<T> {
        Drawn writeTo(Sink<T> sink) throws IOException;
    }

    /** Returns the number of a given record's first sample. */
    public long firstOf(long record) {
        return record * (untilValid ? SPAN : sampling.count());
    }

    /** Writes all the samples of consecutive given records or, if there are none, all that are asked for. */
    public <T> Drawn records(Model<T> model, long firstRecord, List<T> prompts, OutputStream out) throws IOException {
        return write(model, out, sink -> {
            if (!untilValid) {
                return take(model, prompts, sampling.withFirst(firstOf(firstRecord)), Long.MAX_VALUE, sink);
            }
            Drawn drawn = Drawn.NOTHING;
            for (int record = 0; record < Math.max(1, prompts.size()); record++) {
                Sampling endless = sampling.withCount(SPAN).withFirst(firstOf(firstRecord + record));
                List<T> prompt = prompts.isEmpty() ? prompts : List.of(prompts.get(record));
                drawn = drawn.plus(take(model, prompt, endless, sampling.count(), sink));
            }
            return drawn;
        });
    }

    /** Draws a stretch of the samples of one given record, or of none, and stops when enough are written. */
    public <T> Drawn stretch(Model<T> model, List<T> prompt, long first, long count, long wanted, OutputStream out)
            throws IOException {
        return write(
                model,
                out,
                sink -> take(model, prompt, sampling.withFirst(first).withCount(count), wanted, sink));
    }

    /** Returns the error for a model that gives nothing to keep. */
    public static UserException outOfPatience() {
        return new UserException(
                "--until-valid drew " + PATIENCE + " samples in a row and none was valid and connected;"
                        + " try more --steps, another --size, or a model that is trained longer");
    }

    private <T> Drawn write(Model<T> model, OutputStream out, Work<T> work) throws IOException {
        GZIPOutputStream zip = gzip ? new GZIPOutputStream(out) : null;
        Drawn drawn;
        try (Sink<T> sink = model.modality()
                .write(format, zip == null ? out : zip, model.info().description())) {
            drawn = work.writeTo(sink);
        }
        if (zip != null) {
            zip.finish();
        }
        return drawn;
    }

    private <T> Drawn take(Model<T> model, List<T> prompts, Sampling request, long wanted, Sink<T> sink)
            throws IOException {
        Iterator<T> samples = (prompts.isEmpty() ? model.sample(request) : model.sample(request, prompts)).iterator();
        Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
        long taken = 0;
        int sinceLast = 0;
        for (long number = request.first(); taken < wanted && samples.hasNext(); number++) {
            T sample = samples.next();
            Verdict verdict = model.modality().verdict(sample);
            verdicts.merge(verdict, 1L, Long::sum);
            if (verdict == Verdict.VALID || keepInvalid || (verdict != Verdict.INVALID && !untilValid)) {
                sink.write(number, sample);
                taken++;
                sinceLast = 0;
            } else if (untilValid && ++sinceLast == PATIENCE) {
                throw outOfPatience();
            }
        }
        return new Drawn(verdicts, taken);
    }
}
