package dev.efm.text;

import dev.efm.api.UserException;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.text.network.Networks;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Texts as sequences of classes. */
final class TextDomain implements Domain<String> {
    private static final Set<String> APPENDING = Set.of("concat", "identity");

    private final Lexicon lexicon;
    private final Settings settings;
    private final Templates templates;
    private final double templateShare;
    private final boolean packs;

    TextDomain(Lexicon lexicon, Settings settings) {
        this.lexicon = lexicon;
        this.settings = settings;
        this.templates = new Templates(
                lexicon.tokenizer(),
                lexicon.limit(),
                APPENDING.contains(settings.values().getOrDefault("expand", "")));
        this.templateShare = settings.get(TextKeys.TEMPLATE_SHARE);
        this.packs = settings.get(TextKeys.PACK);
    }

    @Override
    public Space space() {
        return Space.of(Channel.classes(lexicon.counts().length), lexicon.limit());
    }

    @Override
    public Network network(Interpolant.Course course) {
        return Networks.create(lexicon.logPrior(), lexicon.limit(), course.scale(), settings);
    }

    @Override
    public Map<String, Array> startingWeights(List<Datum> examples) {
        return Networks.startingWeights(examples, lexicon.logPrior(), settings);
    }

    @Override
    public Datum encode(String sample) {
        int[] ids = lexicon.tokenizer().encode(sample);
        if (ids.length == 0) {
            throw new UserException("it has no tokens");
        }
        if (ids.length > lexicon.limit() && !packs) {
            throw new UserException(
                    "it has " + ids.length + " tokens, over the limit of " + lexicon.limit() + " (text.max-length)");
        }
        return Datum.of(Array.ofIndices(ids, ids.length));
    }

    @Override
    public Consumer<Datum> regroup(Consumer<Datum> examples) {
        return packs ? new Blocks(lexicon.tokenizer().vocabulary(), lexicon.limit(), examples) : examples;
    }

    @Override
    public Datum prompt(String sample) {
        return templates.parse(sample);
    }

    @Override
    public String decode(Datum datum) {
        return lexicon.tokenizer().decode(datum.values(Part.ELEMENTS).indices());
    }

    @Override
    public Datum augment(Datum example, RandomGenerator random) {
        return random.nextDouble() < templateShare ? templates.blank(example, random) : example;
    }
}
