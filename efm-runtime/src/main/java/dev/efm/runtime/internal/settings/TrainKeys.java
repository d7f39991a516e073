package dev.efm.runtime.internal.settings;

import dev.efm.api.settings.Setting;
import java.util.List;
import java.util.Set;

/** The settings of the trainer and its optimiser. */
public final class TrainKeys {
    private static final int MOST = 1_000_000_000;

    public static final Setting<Double> MINUTES =
            Setting.number("train.minutes", 0, 0, 1e7, "The wall-clock budget, summed over resumes; 0 for none.");
    public static final Setting<Integer> STEPS =
            Setting.integer("train.steps", 0, 0, MOST, "The budget of optimiser steps; 0 for none.");
    public static final Setting<Long> SEED = new Setting<>(
            "train.seed",
            "a whole number",
            0L,
            "The seed of the initial weights, the data's order and all noise.",
            Long::parseLong);
    public static final Setting<Integer> BATCH =
            Setting.integer("train.batch", 256, 1, 1 << 20, "The examples that are prepared and run together.");
    public static final Setting<Integer> ACCUMULATE =
            Setting.integer("train.accumulate", 1, 1, 4096, "The batches whose gradients make one step.");
    public static final Setting<Integer> SHARD = Setting.integer(
            "train.shard", 64, 1, 1 << 20, "The most examples in one run of the network. Lower it to save memory.");
    public static final Setting<String> OPTIMIZER = Setting.choice(
            "train.optimizer", List.of("adamw", "muon"), "AdamW throughout, or Muon for the hidden matrices.");
    public static final Setting<Double> RATE = Setting.number("train.rate", 3e-4, 0, 10, "AdamW's peak learning rate.");
    public static final Setting<Double> MUON_RATE =
            Setting.number("train.muon-rate", 0.02, 0, 10, "Muon's peak learning rate.");
    public static final Setting<Double> BETA1 =
            Setting.number("train.beta1", 0.9, 0, 0.99999, "AdamW's decay of the mean gradient.");
    public static final Setting<Double> BETA2 =
            Setting.number("train.beta2", 0.999, 0, 0.999999, "AdamW's decay of the mean squared gradient.");
    public static final Setting<Double> WEIGHT_DECAY =
            Setting.number("train.weight-decay", 0, 0, 10, "The decoupled weight decay of matrices.");
    public static final Setting<String> SCHEDULE = Setting.choice(
            "train.schedule", List.of("constant", "cosine"), "The learning rate's course over the budget.");
    public static final Setting<Double> FINAL_RATE =
            Setting.number("train.final-rate", 0.01, 0, 1, "Where the cosine schedule ends, as a share of the peak.");
    public static final Setting<Integer> WARMUP =
            Setting.integer("train.warmup", 100, 0, MOST, "The steps over which the learning rate rises.");
    public static final Setting<Double> CLIP =
            Setting.number("train.clip", 1, 0, 1e9, "The largest gradient norm; 0 for no clipping.");
    public static final Setting<Double> EMA = Setting.number(
            "train.ema", 0.999, 0, 0.999999, "The decay of the weights' moving average, which the model file holds.");
    public static final Setting<Double> DROPOUT = Setting.number("train.dropout", 0, 0, 0.95, "The dropout rate.");
    public static final Setting<Integer> VALIDATION = Setting.integer(
            "train.validation",
            1000,
            0,
            MOST,
            "The most validation examples. Unless they have a file, at most 5% of the data is held out.");
    public static final Setting<Integer> LOG_STEPS =
            Setting.integer("train.log-steps", 50, 1, MOST, "The steps between entries of the log.");
    public static final Setting<Double> CHECKPOINT_SECONDS = Setting.number(
            "train.checkpoint-seconds", 60, 0, 1e7, "The time between checkpoints, each with a validation loss.");

    public static final List<Setting<?>> ALL = List.of(
            MINUTES,
            STEPS,
            SEED,
            BATCH,
            ACCUMULATE,
            SHARD,
            OPTIMIZER,
            RATE,
            MUON_RATE,
            BETA1,
            BETA2,
            WEIGHT_DECAY,
            SCHEDULE,
            FINAL_RATE,
            WARMUP,
            CLIP,
            EMA,
            DROPOUT,
            VALIDATION,
            LOG_STEPS,
            CHECKPOINT_SECONDS);

    /** The keys that limit a run. */
    public static final Set<String> BUDGET = Set.of(MINUTES.key(), STEPS.key());

    /** The keys that may change when a run is resumed. */
    public static final Set<String> FREE_ON_RESUME =
            Set.of(MINUTES.key(), STEPS.key(), LOG_STEPS.key(), CHECKPOINT_SECONDS.key());

    private TrainKeys() {}
}
