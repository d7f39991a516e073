package dev.efm.points;

import dev.efm.api.Notices;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Recipe;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.sdk.layer.Attention;
import dev.efm.sdk.metric.Sizes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Internal: the {@code points} modality, public for {@link java.util.ServiceLoader}. */
public final class PointsModality implements Modality<PointSet> {
    private static final Setting<String> ORDER = Setting.choice(
            "points.order", List.of("series", "set"), "Whether the order of a sample's points means something.");
    private static final Setting<Integer> MAX_SIZE = Setting.integer(
            "points.max-size",
            0,
            0,
            Scaling.MOST_POINTS,
            "The most points in a sample; 0 takes the largest in the data.");
    private static final Setting<Double> GIVEN_SHARE = Setting.number(
            "points.given-share", 0.1, 0, 1, "The share of training examples whose first points are given.");
    private static final Setting<Integer> LAYERS =
            Setting.integer("network.layers", 2, 0, 64, "The number of transformer blocks.");
    private static final Setting<Integer> WIDTH =
            Setting.integer("network.width", 48, 4, 4096, "The number of features of each point.");
    private static final Setting<Integer> HEADS =
            Setting.integer("network.heads", 2, 1, 64, "The number of attention heads, which divides the width.");

    private static final String RECIPE = """
            expand=concat
            insertion=count
            transport=velocity
            interpolant=linear
            interpolant.cutoff=0.4
            objective=semigroup
            objective.warmup=100
            objective.anneal=200
            objective.start-fraction=0.125
            time.grid=32
            train.minutes=1
            train.batch=128
            train.optimizer=muon
            train.rate=0.006
            train.muon-rate=0.015
            train.beta2=0.99
            train.schedule=cosine
            train.warmup=20
            train.ema=0.99
            train.log-steps=20
            train.checkpoint-seconds=15
            """;

    @Override
    public String name() {
        return "points";
    }

    @Override
    public String description() {
        return "Sets or series of real vectors, from CSV or JSON Lines.";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(ORDER, PointColumns.ID, PointColumns.CHOSEN, MAX_SIZE, GIVEN_SHARE, LAYERS, WIDTH, HEADS);
    }

    @Override
    public Class<PointSet> sampleType() {
        return PointSet.class;
    }

    @Override
    public List<Recipe> recipes() {
        return List.of(Recipe.parse(
                "points", "A flow map of point sets or series; with no --data, of built-in spirals.", RECIPE));
    }

    @Override
    public void read(Path file, Settings settings, Notices notices, Consumer<PointSet> sink) {
        PointReader.read(file, settings, notices, sink);
    }

    @Override
    public List<PointSet> builtInData() {
        return Spirals.generate();
    }

    @Override
    public Map<String, String> describe(List<PointSet> data, Settings settings) {
        return Scaling.learn(data, settings.get(MAX_SIZE)).description();
    }

    @Override
    public Domain<PointSet> domain(Map<String, String> description, Settings settings) {
        Scaling scaling = Scaling.parse(description);
        boolean ordered = settings.get(ORDER).equals("series");
        int width = settings.get(WIDTH);
        int heads = settings.get(HEADS);
        Attention.checkHeads(width, heads);
        PointNetwork network = new PointNetwork(settings.get(LAYERS), width, heads, ordered ? scaling.limit() : 0);
        return new PointsDomain(scaling, network, ordered, settings.get(GIVEN_SHARE));
    }

    @Override
    public List<String> formats() {
        return List.of("csv", "jsonl", "png");
    }

    @Override
    public Sink<PointSet> write(String format, OutputStream out, Map<String, String> description) throws IOException {
        return format.equals("png")
                ? new Scatter(out)
                : new PointWriter(
                        out, format.equals("jsonl"), Scaling.parse(description).columns());
    }

    @Override
    public Verdict verdict(PointSet sample) {
        boolean finite = sample.points().stream().flatMap(List::stream).allMatch(Double::isFinite);
        return finite && sample.size() > 0 ? Verdict.VALID : Verdict.INVALID;
    }

    @Override
    public Map<String, Double> evaluate(Evaluation<PointSet> evaluation, Settings settings, Notices notices) {
        List<PointSet> valid = evaluation.samples().stream()
                .filter(sample -> verdict(sample) == Verdict.VALID)
                .toList();
        Map<String, Double> scores = new LinkedHashMap<>();
        scores.put("asked", (double) evaluation.asked());
        scores.put("valid", 100.0 * valid.size() / evaluation.asked());
        scores.put("size_tv", Sizes.distance(valid, evaluation.reference(), PointSet::size));
        scores.put("energy", EnergyDistance.ofPoints(valid, evaluation.reference()));
        scores.put("move_energy", EnergyDistance.ofMoves(valid, evaluation.reference()));
        return scores;
    }

    @Override
    public void trace(List<List<PointSet>> rows, List<String> captions, OutputStream out) throws IOException {
        Scatter.trace(rows, captions, out);
    }
}
