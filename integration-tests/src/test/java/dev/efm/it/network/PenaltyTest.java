package dev.efm.it.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.api.tensor.Tensor;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.batch.Feed;
import dev.efm.runtime.internal.batch.Inputs;
import dev.efm.runtime.internal.batch.Weights;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PenaltyTest {
    private final Rig rig = Rig.of(
            "molecule",
            Map.of("atom-types", "C O", "max-atoms", "3"),
            "network.layers=1 network.width=16 network.valence-penalty=1.5");

    /** The atoms are C, O, C, and the network is sure of the bonds 1-0 and 2-1. */
    @ParameterizedTest
    @CsvSource({"1, 1, 1, 0", "2, 1, 1, 1.5", "3, 2, 1, 4.5", "3, 2, 0.8, 0"})
    void aJumpToTheEndPaysForEachBondBeyondAValence(int first, int second, double to, float expected) {
        Space space = rig.model().space();
        Datum datum =
                Datum.of(Array.ofIndices(new int[] {0, 1, 0}, 3), Array.ofIndices(new int[] {first, 0, second}, 3));
        State state = State.clean(space, datum, new int[] {0, 1, 2}, Collections.nCopies(3, new Clock(0, 1)), 0.5);
        Batch jump = Inputs.batch(space, Inputs.FROM, Inputs.TO);
        Outputs unused = rig.model().network().apply(new Weights().network(Weights.OWN, false), jump);
        Map<Part, Tensor> logits = new EnumMap<>(Part.class);
        jump.fields().forEach((part, field) -> logits.put(part, field.values().times(20)));
        Tensor cost = rig.model()
                .network()
                .penalty(jump, new Outputs(logits, unused.summary(), unused.elements()))
                .orElseThrow();

        try (Program program = rig.engine("onnx").compile(new Graph(Map.of("cost", cost.total())), Map.of())) {
            Array total = new Feed(rig.model(), List.of(state))
                    .time(Inputs.TO, i -> to)
                    .run(program, Map.of())
                    .get("cost");
            assertThat(total.floats()[0]).isCloseTo(expected, within(1e-4f));
        }
    }
}
