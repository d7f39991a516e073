package dev.efm.cli;

import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Internal: where the work of a command is done. */
public interface Venue {
    /** Returns, by the name of a command, an object with picocli options to add to it. */
    default Map<String, Object> options() {
        return Map.of();
    }

    /**
     * Draws and writes samples.
     *
     * @param given hands each record to grow around to its argument; null to grow from nothing
     * @param output null for the stream
     */
    <T> Drawn sample(
            Model<T> model,
            Drawing drawing,
            @Nullable Consumer<Consumer<T>> given,
            @Nullable String output,
            OutputStream stream)
            throws IOException;

    /** Returns false if the run was cancelled. */
    boolean train(Efm efm, Training job, TrainingListener listener);
}
