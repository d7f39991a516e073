package dev.efm.it.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.sampling.Graphs;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CountBayesTest {
    /** Untrained, the head holds all sizes equally likely, and each element is present with probability α. */
    @Test
    void theUntrainedLawOfTheFinalSizeIsBayesRuleOnTheNumberPresent() {
        Rig rig = Rig.of(
                "molecule",
                Map.of("atom-types", "C", "max-atoms", "5"),
                "network.layers=1 network.width=16 insertion.bayes=true interpolant.cutoff=0.4");
        Datum two = Datum.of(Array.ofIndices(new int[2], 2), Array.ofIndices(new int[] {1}, 1));
        State state =
                State.clean(rig.model().space(), two, new int[] {0, 1}, Collections.nCopies(2, new Clock(0, 1)), 0.1);
        // C(size, 2) (1 − α)^(size − 2), with α = 0.1 / 0.4.
        double[] odds = {0, 0, 1, 3 * 0.75, 6 * 0.75 * 0.75, 10 * 0.75 * 0.75 * 0.75};

        Graph head = Graphs.of(rig.model(), false).byName().get(Graphs.INSERTION);
        try (Program program = rig.engine("onnx").compile(head, Weights.prefixed(Weights.OWN, rig.weights()))) {
            float[] law = new Feed(rig.model(), List.of(state))
                    .perState(Inputs.GROWN, i -> 0.25)
                    .insertion(i -> 0.2)
                    .run(program, Map.of())
                    .get("total")
                    .floats();
            for (int size = 0; size <= 5; size++) {
                assertThat(Math.exp(law[size]))
                        .isCloseTo(odds[size] / Arrays.stream(odds).sum(), within(1e-3));
            }
        }
    }
}
