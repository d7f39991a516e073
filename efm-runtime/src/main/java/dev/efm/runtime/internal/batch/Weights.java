package dev.efm.runtime.internal.batch;

import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import dev.efm.runtime.internal.parallel.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Hands out the scopes of one graph, and collects the parameters and dropout masks that are asked of them. */
public final class Weights {
    /** The prefix of the inputs that hold the weights being trained, or sampled with. */
    public static final String OWN = "weight/";

    /** The prefix of the inputs that hold their moving average. */
    public static final String AVERAGE = "average/";

    /** The prefix of the inputs that hold a teacher's weights. */
    public static final String TEACHER = "teacher/";

    /** The start of the names of the network's own weights. */
    public static final String NETWORK = "network/";

    private final Map<String, Parameter> declared = new TreeMap<>();
    private final Map<String, Tensor> nodes = new HashMap<>();
    private final List<Tensor> masks = new ArrayList<>();

    /** Returns the root scope of the network, on the weights of one prefix. */
    public Scope network(String prefix, boolean dropout) {
        return new Named(prefix, NETWORK, dropout);
    }

    /** Returns the root scope of the insertion head. */
    public Scope head() {
        return new Named(OWN, "head/", false);
    }

    /** Returns the parameters that were asked for under {@link #OWN}, by their names without it. */
    public Map<String, Parameter> declared() {
        return Collections.unmodifiableMap(declared);
    }

    /** Returns the inputs that must be fed 0 for a dropped entry, and 1 / (1 − rate) for a kept one. */
    public List<Tensor> dropoutMasks() {
        return List.copyOf(masks);
    }

    /** Returns weights under the names that they have as inputs. */
    public static Map<String, Array> prefixed(String prefix, Map<String, Array> weights) {
        Map<String, Array> named = new TreeMap<>();
        weights.forEach((name, value) -> named.put(prefix + name, value));
        return named;
    }

    /** Draws initial weights. Each depends on the seed and its own name alone. */
    public static Map<String, Array> initial(Map<String, Parameter> parameters, long seed) {
        Map<String, Array> weights = new TreeMap<>();
        parameters.forEach((name, parameter) -> {
            RandomGenerator random =
                    Seeds.stream(seed, name.chars().asLongStream().toArray());
            Array value = Array.zeros(parameter.shape().resolve(Map.of()));
            float[] entries = value.floats();
            for (int i = 0; i < entries.length; i++) {
                entries[i] = (float) (parameter.mean() + parameter.deviation() * random.nextGaussian());
            }
            weights.put(name, value);
        });
        return weights;
    }

    /** Returns whether there are stored weights of a parameter's shape. */
    public static boolean fits(Parameter parameter, @Nullable Array stored) {
        return stored != null && Arrays.equals(stored.shape(), parameter.shape().resolve(Map.of()));
    }

    private final class Named implements Scope {
        private final String prefix;
        private final String path;
        private final boolean dropout;

        Named(String prefix, String path, boolean dropout) {
            this.prefix = prefix;
            this.path = path;
            this.dropout = dropout;
        }

        @Override
        public Scope in(String name) {
            return new Named(prefix, path + name + "/", dropout);
        }

        @Override
        public Tensor parameter(String name, Parameter declaration) {
            Parameter earlier = prefix.equals(OWN) ? declared.putIfAbsent(path + name, declaration) : null;
            if (earlier != null && !earlier.equals(declaration)) {
                throw new IllegalArgumentException(
                        path + name + " is declared as " + earlier + " and as " + declaration);
            }
            return nodes.computeIfAbsent(prefix + path + name, key -> Tensor.input(key, declaration.shape()));
        }

        @Override
        public Tensor dropout(Tensor x) {
            if (!dropout) {
                return x;
            }
            Tensor mask = Tensor.input("dropout/" + masks.size(), x.shape());
            masks.add(mask);
            return x.times(mask);
        }
    }
}
