package dev.efm.api.plugin;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Recipe;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Survey;
import dev.efm.api.data.Verdict;
import dev.efm.api.settings.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A kind of data. It reads and writes users' files, and offers networks, recipes and metrics.
 *
 * @param <T> a sample as users hold it, such as a molecule or a string
 */
public interface Modality<T> extends Plugin {
    /** Returns the class of its samples. */
    Class<T> sampleType();

    /** Returns its named sets of default settings. */
    List<Recipe> recipes();

    /**
     * Hands each sample of a file to the sink, in order. Bad records go to the notices, and so does a record
     * that the sink refuses with a {@link UserException}.
     *
     * @param file a file, or {@code -} for standard input
     * @throws UserException if the file as a whole cannot be read
     */
    void read(Path file, Settings settings, Notices notices, Consumer<T> sink);

    /** Returns generated samples to train on when the user names no data, if the modality has any. */
    default List<T> builtInData() {
        return List.of();
    }

    /**
     * Learns what a model must know of its data: vocabulary, size limit, scaling.
     *
     * @return entries that go into the model file, and from which {@link #domain} works
     */
    Map<String, String> describe(List<T> data, Settings settings);

    /**
     * Returns a way to describe data that need not fit in memory, if the modality has one. Training then reads each
     * file twice, and keeps its examples on disk.
     */
    default Optional<Function<Settings, Survey<T>>> survey() {
        return Optional.empty();
    }

    /** Returns the domain of one model, from what {@link #describe} gave. */
    Domain<T> domain(Map<String, String> description, Settings settings);

    /** Returns the file extensions that it writes, in lower case. The first is used for standard output. */
    List<String> formats();

    /** Starts writing samples in one of {@link #formats()}. Closing the sink flushes the stream and leaves it open. */
    Sink<T> write(String format, OutputStream out, Map<String, String> description) throws IOException;

    /** Says whether a sample is fit to be written. */
    default Verdict verdict(T sample) {
        return Verdict.VALID;
    }

    /** Returns a prompt for each sample to be scored against a reference; none if samples start from nothing. */
    default List<T> promptsFor(List<T> reference) {
        return List.of();
    }

    /** Returns named scores in a fixed order. Shares are percentages. */
    Map<String, Double> evaluate(Evaluation<T> evaluation, Settings settings, Notices notices);

    /**
     * Draws samples as they grow, as a PNG.
     *
     * @param rows for each sample, the model's guess at it after each step
     * @param captions a heading for each step
     */
    default void trace(List<List<T>> rows, List<String> captions, OutputStream out) throws IOException {
        throw new UserException("the " + name() + " modality cannot draw a trace");
    }
}
