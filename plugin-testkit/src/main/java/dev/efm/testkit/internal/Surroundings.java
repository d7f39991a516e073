package dev.efm.testkit.internal;

import dev.efm.api.plugin.Engine;
import dev.efm.api.plugin.Plugin;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** The plugins on the test's class path, with the one under test in place of any of its name. */
public final class Surroundings {
    private Surroundings() {}

    public static Catalog catalog(Plugin... tested) {
        return new Catalog(Surroundings.class.getClassLoader(), List.of(tested));
    }

    public static Engine engine() {
        return catalog().get(Kind.ENGINE, "onnx");
    }

    /** Returns the values of named tensors. */
    public static Map<String, Array> run(Map<String, Tensor> outputs, Map<String, Array> inputs) {
        try (Program program = engine().compile(new Graph(outputs), Map.of())) {
            return program.run(inputs);
        }
    }

    /** Returns the value of a tensor that has no inputs. */
    public static float[] value(Tensor constant) {
        return floats(run(Map.of("value", constant), Map.of()), "value");
    }

    public static float[] floats(Map<String, Array> arrays, String name) {
        return Objects.requireNonNull(arrays.get(name), name).floats();
    }

    /** Returns weights that are off their starting values, so that layers that start at zero take part. */
    public static Map<String, Array> shaken(Weights weights) {
        Map<String, Array> values = Weights.initial(weights.declared(), 1);
        RandomGenerator random = new SplittableRandom(2);
        for (Array weight : values.values()) {
            for (int i = 0; i < weight.length(); i++) {
                weight.floats()[i] += (float) (0.05 * random.nextGaussian());
            }
        }
        return Weights.prefixed(Weights.OWN, values);
    }
}
