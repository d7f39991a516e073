package dev.efm.api.plugin;

import dev.efm.api.Internal;
import dev.efm.api.network.Outputs;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Predicts how many elements join at each slot, has a loss, and draws the counts. */
public interface InsertionHead extends Plugin {
    /** The entry of {@link Request#prediction} that counts each slot's planned elements that are still absent. */
    String PLANNED = "planned";

    /** Returns the head for one model. */
    Law law(Space space, Settings settings);

    /**
     * What a head sees of a batch of states before they are expanded.
     *
     * @param features the network's outputs on those states
     * @param open 1 for each slot that can grow, [B, N + 1]
     * @param room how many more elements fit under the size limit, [B, 1]
     * @param share ρ(s, t) of the jump, [B, 1]
     * @param inserted how many of the elements were inserted, and not given, [B, 1]
     * @param left 1 − α(s), the chance that an element is still to come, [B, 1]
     */
    record View(Outputs features, Tensor open, Tensor room, Tensor share, Tensor inserted, Tensor left) {
        /** Only the runtime makes one, so that a release can add components. */
        @Internal
        public View {}
    }

    /**
     * What really happened to a batch of training examples.
     *
     * @param missing the elements still absent from each slot at s: the paper's g, [B, N + 1]
     * @param arriving those of them that are inserted in (s, t]: the paper's μ, [B, N + 1]
     * @param total the index of the number still absent in all, [B]
     * @param hazard the schedule's hazard at s, [B, 1]
     */
    record Truth(Tensor missing, Tensor arriving, Tensor total, Tensor hazard) {
        /** Only the runtime makes one, so that a release can add components. */
        @Internal
        public Truth {}
    }

    /**
     * One state's request for counts.
     *
     * @param state the state at s
     * @param prediction this state's row of each tensor from {@link Law#predict}; rows over slots may be padded
     * @param open which of its slots can grow
     * @param share ρ(s, t)
     * @param least the least final size that the user accepts
     * @param most the greatest, which is within the size limit
     */
    record Request(State state, Map<String, float[]> prediction, boolean[] open, double share, int least, int most) {
        /** Only the runtime makes one, so that a release can add components. */
        @Internal
        public Request {}
    }

    /** A head with its settings fixed. */
    interface Law {
        /** Returns named tensors [B, ...]. A head that needs no network returns none, and costs no pass. */
        Map<String, Tensor> predict(Scope scope, View view);

        /** Returns each state's loss, [B, 1]. */
        Tensor loss(Map<String, Tensor> prediction, View view, Truth truth);

        /** Returns how many elements join at each slot, keeping the state within {@link Request#most}. */
        int[] draw(Request request, RandomGenerator random);

        /** Returns whether {@link #draw} conditions exactly on a range of final sizes, as {@code --size} needs. */
        default boolean honoursSize() {
            return false;
        }

        /** Returns whether the head reads the target time t, and so is trained on jumps and not only on s. */
        default boolean isTwoTime() {
            return false;
        }
    }
}
