package dev.efm.runtime.internal.training;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Survey;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Modality;
import dev.efm.api.state.Datum;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Reads a corpus that need not fit in the heap: once for the modality's survey, and again into an {@link ExampleFile}.
 * An earlier model's description is always kept, and saves the first pass.
 *
 * @param <T> a sample as users hold it
 */
final class Streamed<T> {
    private final Modality<T> modality;
    private final Corpus.Request request;

    /** The samples of standard input and of pipes, which cannot be read twice. */
    private final Map<Path, List<T>> held = new HashMap<>();

    Streamed(Modality<T> modality, Corpus.Request request) {
        this.modality = modality;
        this.request = request;
    }

    /** Shows the survey every sample. What is wrong with a file that will be read again is reported then. */
    Map<String, String> describe(Survey<T> survey) {
        for (Path file : request.job().dataFiles()) {
            if (Files.isRegularFile(file) && !file.toString().equals("-")) {
                modality.read(file, request.settings(), Notices.IGNORE, survey);
            } else {
                List<T> samples = held.computeIfAbsent(file, key -> new ArrayList<>());
                modality.read(file, request.settings(), request.notices(), survey.andThen(samples::add));
            }
        }
        return survey.description();
    }

    /** Returns the examples of some files. */
    List<Datum> encode(Domain<T> domain, List<Path> files) {
        Path directory =
                Objects.requireNonNull(request.job().output().toAbsolutePath().getParent());
        List<Datum> examples = ExampleFile.of(domain.space(), directory, sink -> {
            Consumer<Datum> regrouped = domain.regroup(sink);
            files.forEach(file -> read(file, sample -> regrouped.accept(domain.encode(sample))));
        });
        if (examples.isEmpty()) {
            throw new UserException("the usable records of " + files + " do not make one example");
        }
        return examples;
    }

    private void read(Path file, Consumer<T> sink) {
        if (!held.containsKey(file)) {
            modality.read(file, request.settings(), request.notices(), sink);
            return;
        }
        List<T> samples = Objects.requireNonNullElse(held.put(file, List.of()), List.of());
        for (int i = 0; i < samples.size(); i++) {
            try {
                sink.accept(samples.get(i));
            } catch (UserException e) {
                request.notices()
                        .skipped(
                                (file.toString().equals("-") ? "standard input" : file) + ", record " + (i + 1),
                                String.valueOf(e.getMessage()));
            }
        }
    }
}
