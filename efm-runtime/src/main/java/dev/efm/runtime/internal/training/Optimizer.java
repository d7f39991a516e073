package dev.efm.runtime.internal.training;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import dev.efm.api.settings.Settings;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Shape;
import dev.efm.runtime.internal.archive.Checkpoint;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.settings.TrainKeys;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** AdamW, or Muon for hidden matrices, with clipping and a moving average. It changes the weights in place. */
public final class Optimizer implements AutoCloseable {
    private static final String FIRST = "first/";
    private static final String SECOND = "second/";
    private static final float ADAM_EPSILON = 1e-8f;
    private static final float MOMENTUM = 0.95f;

    private final Settings settings;
    private final Orthogonalizer orthogonalizer;
    private final Workers workers;
    private final List<Slot> slots = new ArrayList<>();
    private long updates;

    private record Slot(String name, Parameter parameter, Array weights, Array average, Array first, Array second) {}

    /** Starts from a copy of the weights, with no momentum. */
    public Optimizer(
            Map<String, Parameter> parameters,
            Map<String, Array> initial,
            Settings settings,
            Engine engine,
            Workers workers) {
        this.settings = settings;
        this.orthogonalizer = new Orthogonalizer(engine);
        this.workers = workers;
        parameters.forEach((name, parameter) -> {
            Array start = Objects.requireNonNull(initial.get(name), name);
            int[] shape = start.shape();
            slots.add(new Slot(
                    name,
                    parameter,
                    Array.of(start.floats().clone(), shape),
                    Array.of(start.floats().clone(), shape),
                    Array.zeros(shape),
                    Array.zeros(shape)));
        });
        slots.sort(Comparator.comparingInt(slot -> -slot.weights().length()));
    }

    /** Returns live views of the weights and their average, under their names as inputs. */
    public Map<String, Array> inputs() {
        Map<String, Array> inputs = view(Weights.OWN, Slot::weights);
        inputs.putAll(view(Weights.AVERAGE, Slot::average));
        return inputs;
    }

    /** Returns a live view of the moving average. */
    public Map<String, Array> average() {
        return view("", Slot::average);
    }

    /** Returns live views of all that a checkpoint holds besides the average. */
    Map<String, Array> state() {
        Map<String, Array> state = view(Weights.OWN, Slot::weights);
        state.putAll(view(FIRST, Slot::first));
        state.putAll(view(SECOND, Slot::second));
        return state;
    }

    long updates() {
        return updates;
    }

    /** Goes on from a checkpoint. The average is the weights that this optimiser was made with. */
    void restore(Checkpoint checkpoint) {
        state().forEach((name, target) -> {
            Array saved = checkpoint.arrays().get(name);
            if (saved == null || saved.length() != target.length()) {
                throw new UserException("the checkpoint is damaged: it lacks " + name);
            }
            System.arraycopy(saved.floats(), 0, target.floats(), 0, target.length());
        });
        updates = checkpoint.position().updates();
    }

    /** Returns a copy of all that changes. */
    Crew.Snapshot snapshot() {
        Map<String, float[]> arrays = new TreeMap<>();
        whole().forEach((name, array) -> arrays.put(name, array.floats().clone()));
        return new Crew.Snapshot(arrays, updates);
    }

    /** Goes on from a snapshot, whose arrays are scaled to turn a sum into a mean. */
    void adopt(Crew.Snapshot snapshot, float scale) {
        whole().forEach((name, array) -> blend(
                array.floats(), 0, Objects.requireNonNull(snapshot.arrays().get(name)), scale));
        updates = snapshot.updates();
    }

    private Map<String, Array> whole() {
        Map<String, Array> whole = state();
        whole.putAll(view(Weights.AVERAGE, Slot::average));
        return whole;
    }

    private Map<String, Array> view(String prefix, Function<Slot, Array> array) {
        Map<String, Array> view = new TreeMap<>();
        slots.forEach(slot -> view.put(prefix + slot.name(), array.apply(slot)));
        return view;
    }

    /**
     * Takes one step, unless the gradient is not finite.
     *
     * @param gradient the sum over the examples; its storage is reused
     * @param rateFactor the learning rates, as a share of their peaks
     * @return whether the weights changed
     */
    public boolean step(Map<String, float[]> gradient, int examples, double rateFactor) {
        double norm = Math.sqrt(Totals.dot(gradient, gradient)) / examples;
        if (!Double.isFinite(norm)) {
            return false;
        }
        double clip = settings.get(TrainKeys.CLIP);
        float scale = (float) ((clip > 0 && norm > clip ? clip / norm : 1) / examples);
        updates++;
        boolean muon = settings.get(TrainKeys.OPTIMIZER).equals("muon");
        double adamRate = rateFactor * settings.get(TrainKeys.RATE);
        double muonRate = rateFactor * settings.get(TrainKeys.MUON_RATE);
        double decay = settings.get(TrainKeys.WEIGHT_DECAY);
        // Early on, the average forgets faster, so that it does not hold on to the initial weights.
        float memory = (float) Math.min(settings.get(TrainKeys.EMA), updates / (updates + 9.0));
        workers.map(slots, slot -> {
            float[] values = gradient.get(slot.name());
            if (values != null) {
                boolean orthogonal = muon && slot.parameter().hidden();
                double rate = orthogonal ? muonRate : adamRate;
                float kept = (float) (slot.parameter().shape().rank() > 1 ? 1 - rate * decay : 1);
                if (orthogonal) {
                    muon(slot, values, scale, rate, kept);
                } else {
                    adam(slot, values, scale, rate, kept);
                }
            }
            blend(slot.average().floats(), memory, slot.weights().floats(), 1 - memory);
            return slot;
        });
        return true;
    }

    private void adam(Slot slot, float[] gradient, float scale, double rate, float kept) {
        float beta1 = settings.get(TrainKeys.BETA1).floatValue();
        float beta2 = settings.get(TrainKeys.BETA2).floatValue();
        float[] weights = slot.weights().floats();
        float[] first = slot.first().floats();
        float[] second = slot.second().floats();
        float stride = (float) (rate / (1 - Math.pow(beta1, (double) updates)));
        float unbias = (float) (1 / (1 - Math.pow(beta2, (double) updates)));
        for (int i = 0; i < weights.length; i++) {
            float g = gradient[i] * scale;
            first[i] = flushed(beta1 * first[i] + (1 - beta1) * g);
            second[i] = flushed(beta2 * second[i] + (1 - beta2) * g * g);
            weights[i] = kept * weights[i] - stride * first[i] / ((float) Math.sqrt(second[i] * unbias) + ADAM_EPSILON);
        }
    }

    /** The moments of a weight that has no gradient decay into denormal numbers, on which arithmetic is very slow. */
    private static float flushed(float value) {
        return Math.abs(value) < 1e-30f ? 0 : value;
    }

    /** Nesterov momentum, orthogonalised. A matrix is [in, out], and one that widens takes a longer step. */
    private void muon(Slot slot, float[] gradient, float scale, double rate, float kept) {
        Shape shape = slot.parameter().shape();
        blend(slot.first().floats(), MOMENTUM, gradient, scale);
        blend(gradient, scale, slot.first().floats(), MOMENTUM);
        double widening =
                Math.max(1, (double) shape.dim(1).extent() / shape.dim(0).extent());
        blend(slot.weights().floats(), kept, orthogonalizer.apply(shape, gradient), (float)
                (-rate * Math.sqrt(widening)));
    }

    private static void blend(float[] target, float keep, float[] other, float take) {
        for (int i = 0; i < target.length; i++) {
            target[i] = keep * target[i] + take * other[i];
        }
    }

    @Override
    public void close() {
        orthogonalizer.close();
    }
}
