package dev.efm.molecule.network;

import dev.efm.api.data.Recipe;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import dev.efm.sdk.layer.Attention;
import java.util.List;

/** The networks and recipes that the molecule modality offers. */
public final class Networks {
    private static final Setting<String> KIND = Setting.choice(
            "network",
            List.of("compact", "defog"),
            "The compact network for ordered atoms, or the paper's equivariant graph transformer.");
    private static final Setting<Integer> LAYERS =
            Setting.integer("network.layers", 5, 1, 64, "The number of stages or blocks.");
    private static final Setting<Integer> WIDTH =
            Setting.integer("network.width", 128, 8, 4096, "The number of features of each atom.");
    private static final Setting<Integer> HEADS =
            Setting.integer("network.heads", 4, 1, 64, "The number of heads, which divides the width.");
    private static final Setting<Boolean> EVIDENCE =
            Setting.flag("network.evidence", true, "Start the compact network's logits from each latent's Bayes term.");
    private static final Setting<Boolean> STRUCTURE = Setting.flag(
            "network.structure",
            true,
            "Give the compact network valences and walks, and let it pick each atom's parent.");

    private static final Setting<Double> PENALTY = Setting.number(
            "network.valence-penalty",
            0,
            0,
            1e6,
            "What a jump to the end pays for each bond beyond an atom's valence.");

    private static final String COMPACT = """
            expand=graph
            insertion=count
            insertion.bayes=true
            transport=denoiser
            interpolant=linear
            interpolant.warp=decoding-error
            interpolant.cutoff=0.3
            time.grid=128
            sample.batch=512
            objective.draft-weight=0.2
            objective.start-fraction=0.125
            train.minutes=30
            train.batch=256
            train.optimizer=muon
            train.rate=0.006
            train.muon-rate=0.012
            train.beta2=0.99
            train.weight-decay=0.02
            train.schedule=cosine
            train.warmup=30
            train.clip=5
            train.ema=0.995
            distill.objective=semigroup
            distill.objective.substeps=8
            distill.objective.target-weights=teacher
            distill.objective.round-targets=true
            distill.objective.diagonal-target=data
            distill.objective.diagonal-fraction=0.5
            distill.time.boundary=0.1
            distill.time.grid-decay=0.6
            distill.train.rate=0.003
            distill.train.muon-rate=0.006
            """;

    private static final String PAPER = """
            expand=graph
            graph.order=random
            insertion=poisson
            transport=denoiser
            interpolant=linear
            interpolant.schedule=polynomial
            interpolant.exponent=0.5
            network=defog
            network.layers=9
            network.width=256
            network.heads=8
            molecule.scaffold-share=0
            objective.pair-weight=5
            objective.start-fraction=0
            train.steps=2000000
            train.batch=256
            train.shard=32
            train.rate=0.0003
            train.weight-decay=1e-12
            train.warmup=1000
            distill.objective=semigroup
            distill.objective.adaptive-power=0.5
            distill.insertion=binomial
            """;

    private Networks() {}

    /** Returns the settings that choose and size a network. */
    public static List<Setting<?>> settings() {
        return List.of(KIND, LAYERS, WIDTH, HEADS, EVIDENCE, STRUCTURE, PENALTY);
    }

    /**
     * Returns the network that the settings choose.
     *
     * @param valences the usual valence of each class of atom
     * @param capacities its greatest valence
     */
    public static Network create(
            Space space, float[] valences, float[] capacities, Settings settings, Interpolant.Course course) {
        Network network = backbone(space, valences, settings, course);
        return settings.get(PENALTY) > 0 ? new ValencePenalty(network, capacities, settings.get(PENALTY)) : network;
    }

    private static Network backbone(Space space, float[] valences, Settings settings, Interpolant.Course course) {
        int layers = settings.get(LAYERS);
        int width = settings.get(WIDTH);
        int heads = settings.get(HEADS);
        Attention.checkHeads(width, heads);
        return settings.get(KIND).equals("defog")
                ? new GraphTransformer(layers, width, heads, course.scale())
                : new DraftNetwork(
                        layers,
                        width,
                        heads,
                        space.limit(),
                        course.scale(),
                        valences,
                        settings.get(EVIDENCE),
                        settings.get(STRUCTURE));
    }

    /** Returns the recipes. */
    public static List<Recipe> recipes() {
        return List.of(
                Recipe.parse(
                        "molecule",
                        "Molecular graphs on a laptop: a compact network, grown in a canonical order.",
                        COMPACT),
                Recipe.parse(
                        "paper-qm9", "The paper's QM9 experiment: DeFoG's graph transformer at full size.", PAPER));
    }
}
