package dev.efm.cli;

import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import dev.efm.sdk.output.AtomicFile;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Does the work in this process. */
final class ThisMachine implements Venue {
    @Override
    public <T> Drawn sample(
            Model<T> model,
            Drawing drawing,
            @Nullable Consumer<Consumer<T>> given,
            @Nullable String output,
            OutputStream stream)
            throws IOException {
        Path file = output == null ? null : Path.of(output);
        if (file != null) {
            AtomicFile.checkWritable(file);
        }
        List<T> prompts = new ArrayList<>();
        if (given != null) {
            given.accept(prompts::add);
        }
        AtomicReference<Drawn> drawn = new AtomicReference<>(Drawn.NOTHING);
        AtomicFile.Content content = out -> drawn.set(drawing.records(model, 0, prompts, out));
        if (file == null) {
            OutputStream buffered = new BufferedOutputStream(stream);
            content.writeTo(buffered);
            buffered.flush();
        } else {
            OutputFiles.write(file, content);
        }
        return Objects.requireNonNull(drawn.get());
    }

    @Override
    public boolean train(Efm efm, Training job, TrainingListener listener) {
        return efm.train(job, listener);
    }
}
