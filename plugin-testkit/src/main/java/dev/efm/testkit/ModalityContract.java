package dev.efm.testkit;

import static dev.efm.testkit.internal.Checks.require;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Survey;
import dev.efm.api.data.Verdict;
import dev.efm.api.network.Outputs;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.settings.Resolver;
import dev.efm.runtime.internal.training.RunSettings;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import dev.efm.testkit.internal.Checks;
import dev.efm.testkit.internal.Surroundings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A modality's files, encoding and network are sound, and its recipe trains and samples. The plugins that the recipe
 * names must be on the test's class path. Override {@link #settings()} to make the network small.
 *
 * @param <T> a sample as users hold it
 */
public abstract class ModalityContract<T> extends PluginContract<Modality<T>> {
    private static final double TOLERANCE = 1e-3;

    @TempDir
    @Nullable
    Path scratch;

    /** Makes the test. */
    protected ModalityContract() {}

    /** Writes a small data file into the directory, with a few good samples of different sizes, and returns it. */
    protected abstract Path data(Path directory) throws IOException;

    /** Returns the recipe to test. By default it is the first. */
    protected String recipe() {
        require(!plugin().recipes().isEmpty(), "recipes() is empty, and 'efm train' needs one to start from.");
        return plugin().recipes().get(0).name();
    }

    private Path directory() {
        return Objects.requireNonNull(scratch);
    }

    /** The modality, fitted to its data. */
    private final class Fitted {
        private final Modality<T> modality = plugin();
        private final Catalog catalog = Surroundings.catalog(modality);
        private final Settings settings =
                Resolver.resolve(catalog, RunSettings.ofRecipe(catalog, recipe()), settings());
        private final List<T> samples = read(data(directory()));
        private final Map<String, String> description = modality.describe(samples, settings);
        private final Domain<T> domain = modality.domain(description, settings);

        Fitted() throws IOException {}

        List<T> read(Path file) {
            List<T> found = new ArrayList<>();
            List<String> skipped = new ArrayList<>();
            Notices notices = new TrainingListener() {
                @Override
                public void skipped(String place, String reason) {
                    skipped.add(place + ": " + reason);
                }
            };
            modality.read(file, settings, notices, found::add);
            require(
                    found.size() >= 2 && skipped.isEmpty(),
                    "read() found %d samples in %s and skipped %s. It needs at least two, and all good.",
                    found.size(),
                    file.getFileName(),
                    skipped);
            return found;
        }

        boolean encodeAlike(T first, T second) {
            return domain.space().parts().stream().allMatch(part -> {
                Array a = domain.encode(first).values(part);
                Array b = domain.encode(second).values(part);
                return a.isIndices()
                        ? Arrays.equals(a.indices(), b.indices())
                        : Checks.near(a.floats(), b.floats(), TOLERANCE);
            });
        }
    }

    @Test
    final void aMissingFileIsTheUsersMistake() throws IOException {
        Fitted fitted = new Fitted();
        String message = "";
        try {
            fitted.modality.read(directory().resolve("absent.txt"), fitted.settings, Notices.IGNORE, sample -> {});
        } catch (UserException e) {
            message = String.valueOf(e.getMessage());
        } catch (RuntimeException e) {
            message = "";
        }
        require(
                message.contains("absent.txt"),
                "read() of a file that does not exist must throw a UserException that names it, which users see with no"
                        + " stack trace. TextInput.open does.");
    }

    @Test
    final void examplesFitTheSpaceAndDecodeToThemselves() throws IOException {
        Fitted fitted = new Fitted();
        Space space = fitted.domain.space();
        for (int i = 0; i < fitted.samples.size(); i++) {
            T sample = fitted.samples.get(i);
            Datum datum = fitted.domain.encode(sample);
            require(
                    datum.size() <= space.limit()
                            && space.parts().stream().allMatch(part -> fits(datum.values(part), space.channel(part))),
                    "encode() of sample %d does not fit %s. describe() must learn a limit and a vocabulary that hold the"
                            + " data; classes are indices [rows], and real vectors are floats [rows, width].",
                    i,
                    space);
            T decoded = fitted.domain.decode(datum, sample);
            require(
                    fitted.encodeAlike(decoded, sample),
                    "decode() does not undo encode() for sample %d, so even a perfect model would write other data.",
                    i);
            require(
                    fitted.modality.verdict(decoded) == Verdict.VALID,
                    "verdict() calls sample %d of the data %s, so even a perfect model would lose samples.",
                    i,
                    fitted.modality.verdict(decoded));
        }
    }

    private static boolean fits(Array rows, Channel channel) {
        return channel.categorical()
                ? rows.isIndices() && Arrays.stream(rows.indices()).allMatch(k -> k >= 0 && k < channel.width())
                : !rows.isIndices() && rows.shape().length == 2 && rows.extent(1) == channel.width();
    }

    @Test
    final void aSurveyDescribesTheDataAsDescribeDoes() throws IOException {
        Fitted fitted = new Fitted();
        Map<String, String> again = fitted.modality
                .survey()
                .map(start -> {
                    Survey<T> survey = start.apply(fitted.settings);
                    fitted.samples.forEach(survey);
                    return survey.description();
                })
                .orElseGet(() -> fitted.modality.describe(fitted.samples, fitted.settings));
        require(
                again.equals(fitted.description),
                "The same data was described as %s and as %s. A run could then be neither repeated nor resumed.",
                fitted.description,
                again);
    }

    @Test
    final void itWritesEveryFormatAndReadsItsFirstBack() throws IOException {
        Fitted fitted = new Fitted();
        List<String> formats = fitted.modality.formats();
        require(!formats.isEmpty(), "formats() is empty, so 'efm sample' has nothing to write.");
        for (String format : formats) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream() {
                @Override
                public void close() {
                    throw Checks.failure(
                            "The %s sink closed its stream. Flush it and leave it open: it may be standard output.",
                            format);
                }
            };
            try (Sink<T> sink = fitted.modality.write(format, bytes, fitted.description)) {
                for (T sample : fitted.samples) {
                    sink.write(sample);
                }
            } catch (UserException e) {
                require(!format.equals(formats.get(0)), "The first format must hold any sample, but: %s", e);
                continue;
            }
            require(bytes.size() > 0, "The %s sink wrote nothing. Flush in close().", format);
            Files.write(directory().resolve("written." + format), bytes.toByteArray());
        }
        List<T> back = fitted.read(directory().resolve("written." + formats.get(0)));
        require(
                back.size() == fitted.samples.size()
                        && IntStream.range(0, back.size())
                                .allMatch(i -> fitted.encodeAlike(back.get(i), fitted.samples.get(i))),
                "read() does not give back what was written as %s, so 'efm evaluate --samples' would score other data.",
                formats.get(0));
    }

    @Test
    final void everyKeyOfItsRecipeIsASetting() {
        Catalog catalog = Surroundings.catalog(plugin());
        Map<String, String> values = RunSettings.ofRecipe(catalog, recipe());
        Set<String> declared =
                Resolver.declarations(catalog, new Settings(values)).keySet();
        values.keySet()
                .forEach(key -> require(
                        declared.contains(key.replaceFirst("^(distill|refine)\\.", "")),
                        "The recipe %s sets %s, which none of its plugins declares in settings(), so it has no effect.",
                        recipe(),
                        key));
    }

    @Test
    final void theNetworkIgnoresPaddingAndOtherStates() throws IOException {
        Fitted fitted = new Fitted();
        Assembly model = Assembly.of(fitted.catalog, fitted.settings, fitted.description);
        List<State> states = fitted.samples.stream()
                .map(fitted.domain::encode)
                .sorted(Comparator.comparingInt(Datum::size))
                .map(example -> noisy(model, example))
                .toList();
        State small = states.get(0);
        State large = states.get(states.size() - 1);
        require(
                Math.max(2, small.size()) < large.size(),
                "data() needs samples of different sizes, one of at least 3.");

        Weights weights = new Weights();
        Outputs outputs = model.network()
                .apply(weights.network(Weights.OWN, false), Inputs.batch(model.space(), Inputs.FROM, Inputs.TO));
        Map<String, Tensor> named = new TreeMap<>(Map.of("summary", outputs.summary(), "features", outputs.elements()));
        outputs.rows().forEach((part, rows) -> named.put(part.key(), rows));
        try (Program program = Surroundings.engine().compile(new Graph(named), Surroundings.shaken(weights))) {
            Map<String, Array> alone = run(model, program, List.of(small));
            Map<String, Array> padded = run(model, program, List.of(small, large));
            alone.forEach((name, output) -> {
                int rows = name.equals("summary") ? 1 : name.equals("pairs") ? Pairs.count(small.size()) : small.size();
                int length = rows * output.extent(output.shape().length - 1);
                require(
                        Checks.near(
                                Arrays.copyOf(Surroundings.floats(padded, name), length),
                                Arrays.copyOf(output.floats(), length),
                                TOLERANCE),
                        "The network's %s for a state change when a larger state joins its batch. Training pads states"
                                + " and sampling does not, so hide padding by Field.mask() wherever rows mix, as"
                                + " Attention.hidePadding and Layers.meanRows do.",
                        name);
            });
        }
    }

    private static State noisy(Assembly model, Datum example) {
        int[] all = IntStream.range(0, example.size()).toArray();
        List<Clock> clocks = Arrays.stream(all)
                .mapToObj(i -> new Clock(0.4 * i / all.length, 1))
                .toList();
        Prior prior = model.prior(new SplittableRandom(example.size()));
        Map<Part, float[]> values = new EnumMap<>(Part.class);
        model.space().parts().forEach(part -> values.put(part, prior.draw(part, part.rows(all.length))));
        return State.clean(model.space(), example, all, clocks, 0.5).moved(values, 0.5);
    }

    private static Map<String, Array> run(Assembly model, Program program, List<State> states) {
        return new Feed(model, states)
                .time(Inputs.TO, i -> 0.8)
                .perState(Inputs.GROWN, i -> 0.7)
                .run(program, Map.of());
    }

    @Test
    final void itsRecipeTrainsSamplesAndScores() throws IOException {
        Fitted fitted = new Fitted();
        Path file = directory().resolve("contract.efm");
        Training job = Training.of(recipe(), file)
                .data(data(directory()))
                .set("train.steps", 2)
                .set("train.batch", 4)
                .set("train.accumulate", 1);
        settings().forEach(job::set);
        try (Efm efm = Efm.builder().plugin(fitted.modality).threads(1).build()) {
            efm.train(job, new TrainingListener() {});
            try (Model<T> model = efm.open(file.toString(), fitted.modality.sampleType())) {
                List<T> drawn = model.sampleFor(Sampling.of(4).withSteps(2), fitted.samples, Notices.IGNORE);
                require(!drawn.isEmpty(), "The model drew no samples.");
                require(
                        !model.evaluate(
                                        new Evaluation<>(drawn, drawn.size(), fitted.samples, List.of()),
                                        Notices.IGNORE)
                                .isEmpty(),
                        "evaluate() gave no scores. Sizes.distance is one that suits any modality.");
            }
        }
    }
}
