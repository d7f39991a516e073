package dev.efm.spark;

import dev.efm.api.UserException;
import dev.efm.cli.Drawing;
import dev.efm.cli.Drawn;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts a sampling run into parts, in the order in which one machine would draw them, as the given records stream by. */
final class Partition<T> {
    private final Drawing drawing;
    private final int partSize;
    private final long count;
    private final Waves waves;
    private final List<T> pending = new ArrayList<>();
    private long records;

    /** Carries a failure past a reader, which would take a {@link UserException} for a bad record and go on. */
    private static final class Abort extends RuntimeException {
        private static final long serialVersionUID = 1;
        private final UserException reason;

        Abort(UserException reason) {
            super(reason);
            this.reason = reason;
        }
    }

    Partition(Drawing drawing, int partSize, Waves waves) {
        this.drawing = drawing;
        this.partSize = partSize;
        this.count = drawing.sampling().count();
        this.waves = waves;
    }

    Drawn run(@Nullable Consumer<Consumer<T>> given) {
        if (given == null) {
            cut(0, Prompts.of(List.of()));
            return waves.finish();
        }
        try {
            given.accept(record -> {
                try {
                    add(record);
                } catch (UserException e) {
                    throw new Abort(e);
                }
            });
        } catch (Abort e) {
            throw e.reason;
        }
        flush();
        return waves.finish();
    }

    private void add(T record) {
        pending.add(record);
        if (pending.size() >= partSize / Math.max(1, count)) {
            flush();
        }
    }

    private void flush() {
        if (!pending.isEmpty()) {
            cut(records, Prompts.of(pending));
            records += pending.size();
            pending.clear();
        }
    }

    /** More samples than fit in a part are those of a single record. */
    private void cut(long record, Prompts prompts) {
        if (count <= partSize) {
            waves.add(new Part.Records(record, prompts));
        } else if (drawing.untilValid()) {
            drawUntilValid(drawing.firstOf(record), prompts);
        } else {
            for (long done = 0; done < count; done += partSize) {
                long size = Math.min(partSize, count - done);
                waves.add(new Part.Stretch(prompts, drawing.firstOf(record) + done, size, size));
            }
        }
    }

    /** Draws on until the count is reached. The part that passes it is drawn again, to stop where one machine would. */
    private void drawUntilValid(long first, Prompts prompt) {
        waves.finish();
        long next = first;
        long barren = 0;
        for (long needed = count; needed > 0; ) {
            double yield = (count - needed + 1.0) / (next - first + 1);
            int parts = (int) Math.min(waves.size(), Math.ceil(needed / yield / partSize));
            List<Part> wave = new ArrayList<>();
            for (long i = 0; i < parts; i++) {
                wave.add(new Part.Stretch(prompt, next + i * partSize, partSize, partSize));
            }
            for (Iterator<Waves.Written> done = waves.draw(wave).iterator(); needed > 0 && done.hasNext(); ) {
                Waves.Written part = done.next();
                if (part.drawn().written() >= needed) {
                    part = waves.draw(List.of(new Part.Stretch(prompt, next, partSize, needed)))
                            .get(0);
                }
                barren = part.drawn().written() == 0 ? barren + partSize : 0;
                if (barren >= Drawing.PATIENCE) {
                    throw Drawing.outOfPatience();
                }
                waves.keep(part);
                needed -= part.drawn().written();
                next += partSize;
            }
        }
    }
}
