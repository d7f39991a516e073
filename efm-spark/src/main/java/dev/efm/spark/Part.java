package dev.efm.spark;

import dev.efm.cli.Drawing;
import dev.efm.cli.Drawn;
import dev.efm.runtime.Model;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;

/** The work of one sampling task. Its output depends on these values alone, so a second attempt writes the same bytes. */
sealed interface Part extends Serializable {
    <T> Drawn write(Model<T> model, Drawing drawing, OutputStream out) throws IOException;

    /** All the samples of consecutive given records. */
    record Records(long firstRecord, Prompts prompts) implements Part {
        @Override
        public <T> Drawn write(Model<T> model, Drawing drawing, OutputStream out) throws IOException {
            return drawing.records(model, firstRecord, prompts.unpack(model), out);
        }
    }

    /** Consecutive samples of one record, or of none, of which at most {@code wanted} are written. */
    record Stretch(Prompts prompt, long first, long count, long wanted) implements Part {
        @Override
        public <T> Drawn write(Model<T> model, Drawing drawing, OutputStream out) throws IOException {
            return drawing.stretch(model, prompt.unpack(model), first, count, wanted, out);
        }
    }
}
