package dev.efm.text;

import dev.efm.api.Notices;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Recipe;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Survey;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.text.file.TextReader;
import dev.efm.text.file.TextWriter;
import dev.efm.text.network.Networks;
import dev.efm.text.score.TextScores;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Internal: the {@code text} modality, public for {@link java.util.ServiceLoader}. */
public final class TextModality implements Modality<String> {
    /** Makes the plugin. */
    public TextModality() {}

    @Override
    public String name() {
        return "text";
    }

    @Override
    public String description() {
        return "Sentences and other sequences of tokens, from lines, JSON Lines or FASTA.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Stream.of(TextKeys.ALL, TextReader.SETTINGS, TextScores.SETTINGS, Networks.settings())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Class<String> sampleType() {
        return String.class;
    }

    @Override
    public List<Recipe> recipes() {
        return Networks.recipes();
    }

    @Override
    public void read(Path file, Settings settings, Notices notices, Consumer<String> sink) {
        TextReader.read(file, settings, notices, sink);
    }

    @Override
    public Map<String, String> describe(List<String> data, Settings settings) {
        Census census = new Census(settings);
        data.forEach(census);
        return census.description();
    }

    @Override
    public Optional<Function<Settings, Survey<String>>> survey() {
        return Optional.of(Census::new);
    }

    @Override
    public Domain<String> domain(Map<String, String> description, Settings settings) {
        return new TextDomain(Lexicon.parse(description), settings);
    }

    @Override
    public List<String> formats() {
        return TextWriter.FORMATS;
    }

    @Override
    public Sink<String> write(String format, OutputStream out, Map<String, String> description) {
        return new TextWriter(format, out);
    }

    @Override
    public Verdict verdict(String sample) {
        return sample.isBlank() ? Verdict.INVALID : Verdict.VALID;
    }

    @Override
    public Map<String, Double> evaluate(Evaluation<String> evaluation, Settings settings, Notices notices) {
        Lexicon lexicon = Lexicon.parse(evaluation.description());
        // What a model cannot spell is still there to be counted, as one more token.
        Function<String, int[]> tokens = text -> lexicon.tokenizer().encode(text, lexicon.unknown());
        List<int[]> samples = evaluation.samples().stream().map(tokens).toList();
        List<int[]> reference = new ArrayList<>();
        Consumer<Datum> examples = new TextDomain(lexicon, settings)
                .regroup(example -> reference.add(example.values(Part.ELEMENTS).indices()));
        evaluation.reference().stream()
                .map(tokens)
                .forEach(ids -> examples.accept(Datum.of(Array.ofIndices(ids, ids.length))));
        Map<String, Double> scores = TextScores.of(evaluation, samples, reference, settings, notices);
        if (!evaluation.training().isEmpty()) {
            scores.put(
                    "novel",
                    TextScores.novelty(samples, evaluation.training().stream().map(tokens)));
        }
        return scores;
    }
}
