package dev.efm.text.network;

import dev.efm.api.UserException;
import dev.efm.api.data.Recipe;
import dev.efm.api.network.Network;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.tensor.Array;
import java.util.List;
import java.util.Map;

/** The networks and recipes that the modality offers. */
public final class Networks {
    private static final Setting<String> KIND =
            Setting.choice("network", List.of("compact", "ddit"), "A small network for a CPU, or the paper's DDiT.");
    private static final Setting<Integer> LAYERS = Setting.integer("network.layers", 3, 1, 64, "The number of blocks.");
    private static final Setting<Integer> WIDTH =
            Setting.integer("network.width", 128, 8, 4096, "The number of features of each token.");
    private static final Setting<Integer> HEADS =
            Setting.integer("network.heads", 4, 1, 64, "The number of heads. Twice that divides the width.");
    private static final Setting<Integer> RANK = Setting.integer(
            "network.rank",
            96,
            1,
            4096,
            "The columns of the compact network's token table, which set the cost of its V-wide products.");

    private static final Setting<Boolean> PREFIT = Setting.flag(
            "network.prefit",
            true,
            "Fit the compact network's token table to pairs of neighbouring tokens before training.");

    private static final Setting<Double> GUIDANCE = Setting.number(
            "sample.guidance",
            1,
            0,
            10,
            "The weight of the context in the compact network. Above 1, words fit their neighbours better than in the data.");
    private static final Setting<Double> COMMONNESS = Setting.number(
            "sample.commonness",
            1,
            0,
            10,
            "The weight of each token's log frequency in the compact network. Above 1, rare tokens are rarer than in the data.");

    private static final String COMPACT = """
            expand=positional
            insertion=count
            insertion.bayes=true
            insertion.added=true
            transport=denoiser
            interpolant=linear
            interpolant.scale=0.05
            interpolant.schedule=polynomial
            interpolant.warp=decoding-error
            interpolant.warp-classes=1024
            interpolant.cutoff=0.0625
            interpolant.cutoff-warped=true
            time.grid=128
            time.coarsest-grid=12
            objective.start-fraction=0.25
            objective.insertion-weight=0.5
            train.minutes=30
            train.batch=64
            train.shard=6
            train.optimizer=muon
            train.rate=0.005
            train.muon-rate=0.012
            train.beta2=0.99
            train.weight-decay=0.02
            train.schedule=cosine
            train.warmup=30
            train.clip=20
            train.ema=0.995
            train.validation=512
            train.checkpoint-seconds=180
            sample.shard=8
            distill.objective=semigroup
            distill.objective.substeps=4
            distill.objective.target-weights=teacher
            distill.objective.round-targets=true
            distill.objective.diagonal-fraction=0.1
            distill.time.boundary=0.1
            distill.time.grid-decay=0.6
            distill.train.rate=0.002
            distill.train.muon-rate=0.004
            """;

    private static final String PAPER = """
            expand=positional
            insertion=binomial
            transport=denoiser
            interpolant=linear
            interpolant.scale=1.25
            interpolant.schedule=cosine
            interpolant.cutoff=0.5
            interpolant.warp=decoding-error
            network=ddit
            network.layers=12
            network.width=768
            network.heads=12
            text.tokenizer=wordpiece
            text.vocabulary=bert-base-uncased-vocab.txt
            text.pack=true
            text.template-share=0
            time.floor=0.00001
            objective.detach-head=2000
            train.steps=200000
            train.batch=4
            train.accumulate=128
            train.shard=4
            train.rate=0.0003
            train.warmup=2500
            train.dropout=0.1
            train.ema=0.9999
            train.validation=16
            train.checkpoint-seconds=1800
            sample.batch=8
            distill.objective=semigroup
            distill.objective.adaptive-power=0.5
            distill.objective.surgery=true
            distill.insertion.two-time=true
            distill.time.boundary=0.03125
            distill.time.pairs=uniform-difference
            """;

    private Networks() {}

    /** Returns the settings that choose and size a network. */
    public static List<Setting<?>> settings() {
        return List.of(KIND, LAYERS, WIDTH, HEADS, RANK, PREFIT, GUIDANCE, COMMONNESS);
    }

    /**
     * Returns the network that the settings choose.
     *
     * @param logPrior the log of each token's share in the data
     * @param limit the most tokens in a sample
     * @param scale the prior's standard deviation
     */
    public static Network create(float[] logPrior, int limit, double scale, Settings settings) {
        int layers = settings.get(LAYERS);
        int width = settings.get(WIDTH);
        int heads = settings.get(HEADS);
        if (width % (2 * heads) != 0) {
            throw new UserException("rotary attention needs network.width (" + width
                    + ") to be a multiple of twice network.heads (" + heads + ")");
        }
        double guidance = settings.get(GUIDANCE);
        double commonness = settings.get(COMMONNESS);
        if (settings.get(KIND).equals("compact")) {
            Unigram unigram = new Unigram(logPrior, commonness, scale);
            return new CompactNetwork(layers, width, heads, settings.get(RANK), limit, unigram, guidance);
        }
        if (guidance != 1 || commonness != 1) {
            throw new UserException(
                    "sample.guidance and sample.commonness need network=compact, which keeps their terms apart");
        }
        return new Ddit(layers, width, heads, limit);
    }

    /** Returns the weights that are fitted beforehand to the examples. A vocabulary near the rank in size needs none. */
    public static Map<String, Array> startingWeights(List<Datum> examples, float[] logPrior, Settings settings) {
        int rank = settings.get(RANK);
        boolean fitted = settings.get(KIND).equals("compact") && settings.get(PREFIT) && logPrior.length > 2 * rank;
        return fitted ? Map.of(CompactNetwork.TABLE, NeighbourTable.of(examples, logPrior, rank)) : Map.of();
    }

    /** Returns the recipes. */
    public static List<Recipe> recipes() {
        return List.of(
                Recipe.parse(
                        "text",
                        "Sentences, names or sequences on a laptop: a compact network that fills blanks.",
                        COMPACT),
                Recipe.parse(
                        "paper-lm1b",
                        "The paper's LM1B experiment: DDiT at full size, with BERT's vocabulary.",
                        PAPER));
    }
}
