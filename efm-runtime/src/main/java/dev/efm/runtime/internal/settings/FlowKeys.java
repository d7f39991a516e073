package dev.efm.runtime.internal.settings;

import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import java.util.List;

/** The settings of the objectives, the times that they are taken at, and the sampler. */
public final class FlowKeys {
    /** The objective that {@code efm refine} trains by. */
    public static final String REFINER = "refiner";

    private static final int MOST = 1_000_000_000;

    public static final Setting<String> OBJECTIVE = Setting.choice(
            "objective",
            List.of("diagonal", "semigroup", "lagrangian", "eulerian", FlowKeys.REFINER),
            "Diagonal alone trains an EFlow; the next three add that identity, for a flow map. Refiner is efm refine's.");
    public static final Setting<Double> DIAGONAL_FRACTION = Setting.number(
            "objective.diagonal-fraction", 0.75, 0, 1, "The share of a flow map's examples that have s = t.");
    public static final Setting<String> DIAGONAL_TARGET = Setting.choice(
            "objective.diagonal-target",
            List.of("teacher", "data"),
            "What the diagonal learns from when there is a teacher.");
    public static final Setting<String> TARGET_WEIGHTS = Setting.choice(
            "objective.target-weights",
            List.of("current", "average", "teacher"),
            "The weights that take a semigroup target's steps. With no teacher, teacher means average.");
    public static final Setting<Integer> SUBSTEPS = Setting.integer(
            "objective.substeps", 2, 2, 64, "The steps that make a semigroup target; the paper takes two halves.");
    public static final Setting<Boolean> ROUND_TARGETS = Setting.flag(
            "objective.round-targets",
            false,
            "Round the semigroup target of a jump that ends at 1 to its most likely classes.");
    public static final Setting<Double> DRAFT_WEIGHT = Setting.number(
            "objective.draft-weight", 0, 0, 1e6, "The weight of the mean loss of a network's inner drafts.");
    public static final Setting<Double> CONSISTENCY_WEIGHT =
            Setting.number("objective.consistency-weight", 1, 0, 1e6, "The weight of the consistency loss.");
    public static final Setting<Double> PAIR_WEIGHT =
            Setting.number("objective.pair-weight", 1, 0, 1e6, "The weight of a pair's loss against an element's.");
    public static final Setting<Double> INSERTION_WEIGHT =
            Setting.number("objective.insertion-weight", 1, 0, 1e6, "The weight of the insertion loss.");
    public static final Setting<Double> START_FRACTION = Setting.number(
            "objective.start-fraction",
            0.25,
            0,
            1,
            "The share of examples that also train the insertion head at time 0, which sets the size.");
    public static final Setting<Integer> WARMUP =
            Setting.integer("objective.warmup", 0, 0, MOST, "The first steps, which train the diagonal alone.");
    public static final Setting<Integer> ANNEAL = Setting.integer(
            "objective.anneal", 0, 0, MOST, "The step by which the longest jump has grown to the whole interval.");
    public static final Setting<Integer> DETACH = Setting.integer(
            "objective.detach-head",
            0,
            0,
            MOST,
            "The first steps, in which the insertion loss does not reach the backbone.");
    public static final Setting<Double> ADAPTIVE_POWER = Setting.number(
            "objective.adaptive-power",
            0,
            0,
            2,
            "r in the weight (|mismatch|^2 + c)^-r of distillation losses; 0 for none.");
    public static final Setting<Double> ADAPTIVE_OFFSET =
            Setting.number("objective.adaptive-offset", 1e-6, 1e-12, 1e3, "c in that weight.");
    public static final Setting<Boolean> SURGERY = Setting.flag(
            "objective.surgery", false, "Remove from the consistency gradient the part that opposes the other terms.");

    public static final Setting<Integer> GRID = Setting.integer(
            "time.grid",
            0,
            0,
            4096,
            "Train on the sampler's own grids, of up to this many steps; 0 for the paper's continuous times.");
    public static final Setting<Integer> COARSEST = Setting.integer(
            "time.coarsest-grid",
            1,
            1,
            4096,
            "The fewest steps of a grid that the diagonal is trained on. Coarse grids are mostly pure noise.");
    public static final Setting<Double> GRID_DECAY = Setting.number(
            "time.grid-decay", 0.7, 0.01, 10, "On grids, how often a jump is drawn, against one twice as long.");
    public static final Setting<String> PAIRS = Setting.choice(
            "time.pairs",
            List.of("ordered", "uniform-difference"),
            "Off grids, (s, t) is two sorted uniform times, or has a uniform length.");
    public static final Setting<Double> BOUNDARY =
            Setting.number("time.boundary", 0, 0, 1, "The share of jumps that are set to (0, 1).");
    public static final Setting<Boolean> ANTITHETIC =
            Setting.flag("time.antithetic", true, "Spread a batch's times evenly.");
    public static final Setting<Double> FLOOR =
            Setting.number("time.floor", 1e-3, 1e-9, 0.5, "Off grids, the least warped time on the diagonal.");

    public static final Setting<Double> CEILING = Setting.number(
            "time.ceiling",
            1,
            0.01,
            1,
            "The greatest warped time on the diagonal. Below 1, a first run learns the early, small states cheaply.");

    public static final Setting<Integer> SAMPLE_STEPS = Setting.integer(
            "sample.steps",
            0,
            0,
            100_000,
            "The steps when none are asked for; 0 means 4 for a flow map and 100 for a flow.");
    public static final Setting<Integer> SAMPLE_BATCH =
            Setting.integer("sample.batch", 128, 1, 1 << 20, "The samples that one thread grows together.");
    public static final Setting<Integer> SAMPLE_SHARD = Setting.integer(
            "sample.shard", 96, 2, 1 << 20, "The most samples in one run of the network, which should fit the cache.");
    public static final Setting<Boolean> INT8 = Setting.flag(
            "sample.int8",
            false,
            "Do the large matrix products in 8-bit integers, on the CPU: faster, and less exact.");
    public static final Setting<Double> MIN_DENOISE = Setting.number(
            "sample.min-denoise-time",
            0,
            0,
            0.99,
            "In one-step sampling, the time at which the network is told that it starts.");

    public static final Setting<Double> REFINER_NOISE = Setting.number(
            "refiner.noise", 0.1, 1e-6, 1e3, "The standard deviation of the error that a refiner learns to remove.");
    public static final Setting<Integer> REFINE_STEPS = Setting.integer(
            "sample.refine-steps",
            0,
            0,
            100_000,
            "The steps of the model's refiner after sampling; the paper takes 10.");

    public static final List<Setting<?>> ALL = List.of(
            OBJECTIVE,
            DIAGONAL_FRACTION,
            DIAGONAL_TARGET,
            TARGET_WEIGHTS,
            SUBSTEPS,
            ROUND_TARGETS,
            DRAFT_WEIGHT,
            CONSISTENCY_WEIGHT,
            PAIR_WEIGHT,
            INSERTION_WEIGHT,
            START_FRACTION,
            WARMUP,
            ANNEAL,
            DETACH,
            ADAPTIVE_POWER,
            ADAPTIVE_OFFSET,
            SURGERY,
            GRID,
            COARSEST,
            GRID_DECAY,
            PAIRS,
            BOUNDARY,
            ANTITHETIC,
            FLOOR,
            CEILING,
            SAMPLE_STEPS,
            SAMPLE_BATCH,
            SAMPLE_SHARD,
            INT8,
            MIN_DENOISE,
            REFINER_NOISE,
            REFINE_STEPS);

    private FlowKeys() {}

    /** Returns whether a key says how a model is sampled. A teacher is run with its student's values of these. */
    public static boolean isForSampling(String key) {
        return key.startsWith("sample.");
    }

    /** Returns whether a key is the sampler's own. One that a plugin declares may change the network. */
    public static boolean leavesGraphs(String key) {
        return isForSampling(key)
                && ALL.stream().anyMatch(setting -> setting.key().equals(key));
    }

    /** Returns whether the settings train on jumps. */
    public static boolean isFlowMap(Settings settings) {
        return !settings.get(OBJECTIVE).equals("diagonal") && !isRefiner(settings);
    }

    /** Returns whether the settings train a model's second stage. */
    public static boolean isRefiner(Settings settings) {
        return settings.get(OBJECTIVE).equals(REFINER);
    }
}
