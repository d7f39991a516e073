package dev.efm.runtime.internal.training;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Survey;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.parallel.Seeds;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.job.Training;
import dev.efm.sdk.random.Permutations;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's data, in its model's terms.
 *
 * @param description what the modality learned from it, or what an earlier model had learned
 * @param names the names of its files
 */
record Corpus(Map<String, String> description, List<Datum> training, List<Datum> validation, List<String> names) {
    private static final int HELD_OUT_ONE_IN = 20;
    private static final int CHUNK = 1024;

    /** What reading needs. {@code earlier} is the description of a teacher or a warm start of the same modality. */
    record Request(
            Training job, Settings settings, @Nullable Map<String, String> earlier, Notices notices, Workers workers) {}

    /** The refusals are reasons, in order, by the number of the sample. */
    private record Encoded(List<Datum> examples, Map<Integer, String> refusals) {
        String firstRefusal() {
            return refusals.values().stream().findFirst().orElse("it is too little for one example");
        }
    }

    static <T> Corpus read(Modality<T> modality, Request request) {
        Optional<Function<Settings, Survey<T>>> survey = modality.survey();
        if (survey.isEmpty() || request.job().dataFiles().isEmpty()) {
            return readIntoHeap(modality, request);
        }
        Streamed<T> reader = new Streamed<>(modality, request);
        Map<String, String> description = request.earlier() != null
                ? request.earlier()
                : reader.describe(survey.get().apply(request.settings()));
        Domain<T> domain = modality.domain(description, request.settings());
        return split(description, reader.encode(domain, request.job().dataFiles()), request, (file, most) -> {
            List<Datum> checks = reader.encode(domain, List.of(file));
            return checks.subList(0, Math.min(most, checks.size()));
        });
    }

    private static <T> Corpus readIntoHeap(Modality<T> modality, Request request) {
        Training job = request.job();
        Settings settings = request.settings();
        List<T> samples =
                job.dataFiles().isEmpty() ? modality.builtInData() : readAll(modality, job.dataFiles(), request);
        if (samples.isEmpty()) {
            throw new UserException(
                    job.dataFiles().isEmpty()
                            ? "the " + modality.name() + " modality has no built-in data; name a file with --data"
                            : "there are no usable records in " + job.dataFiles());
        }
        Map<String, String> description =
                request.earlier() != null ? request.earlier() : modality.describe(samples, settings);
        Encoded encoded = encode(modality.domain(description, settings), samples, request.workers());
        if (request.earlier() != null && !job.distills() && !encoded.refusals().isEmpty()) {
            if (!job.resumes()) {
                request.notices()
                        .note("the warm start cannot express all of this data (" + encoded.firstRefusal()
                                + "), so the vocabulary and limits are learned anew");
            }
            description = modality.describe(samples, settings);
            encoded = encode(modality.domain(description, settings), samples, request.workers());
        }
        Domain<T> domain = modality.domain(description, settings);
        return split(description, accept(encoded, modality, job.dataFiles(), request), request, (file, most) -> {
            List<T> held = readAll(modality, List.of(file), request);
            Encoded checks = encode(domain, held.subList(0, Math.min(most, held.size())), request.workers());
            return most == 0 ? List.of() : accept(checks, modality, List.of(file), request);
        });
    }

    /** Holds some examples out, unless there is a validation file, from which {@code checks} reads at most so many. */
    private static Corpus split(
            Map<String, String> description,
            List<Datum> examples,
            Request request,
            BiFunction<Path, Integer, List<Datum>> checks) {
        Training job = request.job();
        List<String> names = job.dataFiles().stream()
                .map(file -> String.valueOf(file.getFileName()))
                .toList();
        int most = request.settings().get(TrainKeys.VALIDATION);
        if (job.validationFile().isPresent()) {
            return new Corpus(
                    description, examples, checks.apply(job.validationFile().get(), most), names);
        }
        // The split has a seed of its own, so that a later stage on the same data holds out the same examples.
        int[] order = Permutations.random(examples.size(), Seeds.stream(0));
        List<Datum> shuffled = new AbstractList<>() {
            @Override
            public Datum get(int index) {
                return examples.get(order[index]);
            }

            @Override
            public int size() {
                return order.length;
            }
        };
        int held = Math.min(most, examples.size() / HELD_OUT_ONE_IN);
        return new Corpus(description, shuffled.subList(held, shuffled.size()), shuffled.subList(0, held), names);
    }

    private static <T> List<T> readAll(Modality<T> modality, List<Path> files, Request request) {
        List<T> samples = new ArrayList<>();
        files.forEach(file -> modality.read(file, request.settings(), request.notices(), samples::add));
        return samples;
    }

    private static <T> Encoded encode(Domain<T> domain, List<T> samples, Workers workers) {
        List<Integer> starts = IntStream.iterate(0, i -> i < samples.size(), i -> i + CHUNK)
                .boxed()
                .toList();
        List<Encoded> chunks = workers.map(starts, start -> {
            Encoded chunk = new Encoded(new ArrayList<>(), new TreeMap<>());
            for (int i = start; i < Math.min(start + CHUNK, samples.size()); i++) {
                try {
                    chunk.examples().add(domain.encode(samples.get(i)));
                } catch (UserException e) {
                    chunk.refusals().put(i, String.valueOf(e.getMessage()));
                }
            }
            return chunk;
        });
        List<Datum> examples = new ArrayList<>();
        chunks.stream().flatMap(chunk -> chunk.examples().stream()).forEachOrdered(domain.regroup(examples::add));
        Map<Integer, String> refusals = new TreeMap<>();
        chunks.forEach(chunk -> refusals.putAll(chunk.refusals()));
        return new Encoded(examples, refusals);
    }

    private static List<Datum> accept(Encoded encoded, Modality<?> modality, List<Path> files, Request request) {
        if (encoded.examples().isEmpty()) {
            throw new UserException("the model can express none of the data in " + files + "; of the first record, "
                    + encoded.firstRefusal());
        }
        Refusals.report(encoded.refusals(), modality, files, request);
        return encoded.examples();
    }

    /** Returns the SHA-256 of the training examples and of a teacher's weights. */
    String fingerprint(Space space, Map<String, Array> teacher) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            Stream.concat(
                            training.stream()
                                    .flatMap(datum -> space.parts().stream().map(datum::values)),
                            teacher.values().stream())
                    .forEachOrdered(array -> {
                        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * (array.length() + 1))
                                .putInt(array.length());
                        if (array.isIndices()) {
                            bytes.asIntBuffer().put(array.indices());
                        } else {
                            bytes.asFloatBuffer().put(array.floats());
                        }
                        digest.update(bytes.array());
                    });
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
