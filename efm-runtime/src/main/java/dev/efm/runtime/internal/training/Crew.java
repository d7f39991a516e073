package dev.efm.runtime.internal.training;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Workers in other processes. In a round, each starts from the same weights and takes a few steps on its share of each
 * batch. A worker keeps nothing from round to round, so one that is lost costs only its round.
 */
public interface Crew {
    /** Returns the number of workers. */
    int size();

    /** Returns the steps that each takes in a round. */
    int localSteps();

    /** Sends the workers what they build a {@link Trainee} from, before the first round. */
    void brief(Briefing briefing);

    /** Runs each task through {@link Trainee#run}, and returns the {@link Result#plus sum} of the results, in their order. */
    Result run(Snapshot start, List<Task> tasks);

    /** A model's settings and description, and its teacher's settings and weights, which are empty if it has none. */
    record Briefing(
            Map<String, String> settings,
            Map<String, String> description,
            Map<String, String> teacherSettings,
            Map<String, Weight> teacherWeights)
            implements Serializable {}

    /** An array that can travel. */
    record Weight(float[] values, int[] shape) implements Serializable {}

    /** The weights, their average and their moments, after a number of updates. */
    record Snapshot(Map<String, float[]> arrays, long updates) implements Serializable {}

    /**
     * One worker's round.
     *
     * @param examples its share of each batch of these steps, in the form of {@link ExampleCodec}
     */
    record Task(Share share, long firstStep, double[] rateFactors, byte[] examples) implements Serializable {}

    /** The state after a round, and the losses of its steps as {@link Stepper#advance} gives them. */
    record Result(Snapshot end, List<Map<String, Double>> losses) implements Serializable {
        /** Returns the sum of two results. A step that either left out counts as left out. */
        public Result plus(Result other) {
            Map<String, float[]> arrays = new TreeMap<>();
            end.arrays().forEach((name, values) -> {
                float[] sum = values.clone();
                Totals.addScaled(sum, Objects.requireNonNull(other.end.arrays().get(name)), 1);
                arrays.put(name, sum);
            });
            List<Map<String, Double>> sums = new ArrayList<>();
            for (int step = 0; step < losses.size(); step++) {
                Map<String, Double> sum = new TreeMap<>(losses.get(step));
                other.losses.get(step).forEach((name, value) -> sum.merge(name, value, Double::sum));
                sums.add(losses.get(step).isEmpty() || other.losses.get(step).isEmpty() ? Map.of() : sum);
            }
            return new Result(new Snapshot(arrays, Math.max(end.updates(), other.end.updates())), sums);
        }
    }
}
