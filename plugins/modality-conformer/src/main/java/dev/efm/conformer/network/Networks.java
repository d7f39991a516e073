package dev.efm.conformer.network;

import dev.efm.api.data.Recipe;
import dev.efm.api.network.Network;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import java.util.List;

/** Internal: the networks and recipes that the conformer modality offers. */
public final class Networks {
    private static final Setting<String> KIND = Setting.choice(
            "network",
            List.of("compact", "geodiff"),
            "The compact network, or the paper's dual encoder, which cannot tell stereoisomers apart.");
    private static final Setting<Integer> LAYERS =
            Setting.integer("network.layers", 5, 1, 64, "The number of blocks, or of SchNet interactions.");
    private static final Setting<Integer> WIDTH =
            Setting.integer("network.width", 96, 8, 4096, "The number of features of each atom.");
    private static final Setting<Integer> PAIR_WIDTH = Setting.integer(
            "network.pair-width", 32, 4, 4096, "The compact network's number of features of each pair.");
    private static final Setting<Integer> SWEEPS = Setting.integer(
            "network.sweeps",
            4,
            0,
            64,
            "The sweeps towards the data's bond lengths and angles that end a compact flow map's last jump.");

    private static final String COMPACT = """
            expand=child
            child.spread=0.5
            insertion=scheduled
            transport=velocity
            interpolant=linear
            interpolant.scale=0.8
            interpolant.schedule=polynomial
            interpolant.exponent=3
            interpolant.cutoff=0.75
            time.grid=32
            sample.steps=20
            sample.batch=512
            sample.shard=48
            train.minutes=30
            train.batch=96
            train.shard=24
            train.optimizer=muon
            train.rate=0.004
            train.muon-rate=0.008
            train.beta2=0.99
            train.weight-decay=0.02
            train.schedule=cosine
            train.warmup=40
            train.clip=10
            train.ema=0.99
            train.validation=480
            distill.objective=semigroup
            distill.objective.substeps=4
            distill.objective.target-weights=teacher
            distill.objective.diagonal-target=data
            distill.objective.diagonal-fraction=0.25
            distill.objective.consistency-weight=4
            distill.time.boundary=0.1
            distill.time.grid-decay=0.7
            distill.sample.steps=4
            distill.train.rate=0.002
            distill.train.muon-rate=0.003
            refine.refiner.noise=0.1
            refine.train.minutes=5
            """;

    private static final String PAPER = """
            expand=child
            child.root-end=0.6
            child.spread=0.1
            child.anchor=initial
            insertion=scheduled
            transport=velocity
            interpolant=linear
            interpolant.schedule=cosine
            interpolant.cutoff=0.6
            network=geodiff
            network.layers=6
            network.width=128
            conformer.prior=independent
            conformer.align=false
            conformer.open-share=0
            sample.steps=20
            train.rate=0.0005
            train.schedule=cosine
            train.final-rate=0.002
            train.clip=1
            train.ema=0.999
            distill.objective=semigroup
            distill.objective.warmup=5000
            distill.objective.anneal=20000
            distill.sample.steps=4
            """;

    /** The steps of both are 300 epochs of 200,000 conformers. */
    private static final String PAPER_QM9 = """
            train.batch=256
            train.shard=32
            train.steps=234375
            refine.refiner.noise=0.4
            """;

    private static final String PAPER_DRUGS = """
            train.batch=128
            train.shard=4
            train.steps=468750
            conformer.delta=1.25
            refine.refiner.noise=1
            """;

    private Networks() {}

    /** Returns the settings that choose and size a network. */
    public static List<Setting<?>> settings() {
        return List.of(KIND, LAYERS, WIDTH, PAIR_WIDTH, SWEEPS);
    }

    /** Returns the network that the settings choose. */
    public static Network create(Settings settings) {
        return settings.get(KIND).equals("geodiff")
                ? new DualEncoder(settings.get(LAYERS), settings.get(WIDTH))
                : new SpringNetwork(
                        settings.get(LAYERS), settings.get(WIDTH), settings.get(PAIR_WIDTH), settings.get(SWEEPS));
    }

    /** Returns whether the chosen network is told the stereochemistry. */
    public static boolean seesStereo(Settings settings) {
        return settings.get(KIND).equals("compact");
    }

    /** Returns the recipes. */
    public static List<Recipe> recipes() {
        return List.of(
                Recipe.parse(
                        "conformer",
                        "3D conformers on a laptop: a compact network that keeps the stereochemistry.",
                        COMPACT),
                Recipe.parse(
                        "paper-geom-qm9",
                        "The paper's GEOM-QM9 experiment: GeoDiff's dual encoder.",
                        PAPER + PAPER_QM9),
                Recipe.parse(
                        "paper-geom-drugs",
                        "The paper's GEOM-Drugs experiment: GeoDiff's dual encoder.",
                        PAPER + PAPER_DRUGS));
    }
}
