package dev.efm.flow.insertion;

import dev.efm.api.UserException;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;

/** The head for data whose elements are known beforehand: each one that is absent joins with probability ρ(s, t). */
public final class ScheduledHead implements InsertionHead {
    @Override
    public String name() {
        return "scheduled";
    }

    @Override
    public String description() {
        return "Inserts elements that are known beforehand, such as a molecule's hydrogens, with no network.";
    }

    @Override
    public Law law(Space space, Settings settings) {
        return new Scheduled();
    }

    private static final class Scheduled implements Law {
        @Override
        public Map<String, Tensor> predict(Scope scope, View view) {
            return Map.of();
        }

        @Override
        public Tensor loss(Map<String, Tensor> prediction, View view, Truth truth) {
            return view.share().times(0);
        }

        @Override
        public int[] draw(Request request, RandomGenerator random) {
            if (request.state().source().size() == 0) {
                throw new UserException(
                        "insertion=scheduled inserts only what a prompt plans, and this one plans nothing;"
                                + " a model that chooses its own size needs a head that is learned");
            }
            float[] planned = Objects.requireNonNull(request.prediction().get(PLANNED));
            int[] counts = new int[request.open().length];
            int room = request.most() - request.state().size();
            for (int slot = 0; slot < counts.length; slot++) {
                if (request.open()[slot]) {
                    counts[slot] = Math.min(room, Draws.binomial((int) planned[slot], request.share(), random));
                    room -= counts[slot];
                }
            }
            return counts;
        }
    }
}
