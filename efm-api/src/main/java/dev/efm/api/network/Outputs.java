package dev.efm.api.network;

import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a network computes. An engine runs only the part that is asked for, so the features for the insertion head may
 * come from the same backbone or from a smaller network of their own.
 *
 * @param rows for each part, the raw output [B, R, width] that the transport map reads: logits or velocities
 * @param summary features of each whole state, [B, H]: slot 0, for the insertion head
 * @param elements features of each element, [B, N, H]: the other slots, for the insertion head
 * @param drafts earlier versions of {@code rows} from inside the network, which training also pulls to the target
 */
public record Outputs(Map<Part, Tensor> rows, Tensor summary, Tensor elements, List<Map<Part, Tensor>> drafts) {
    /** Makes the outputs of a network that has no drafts. */
    public Outputs(Map<Part, Tensor> rows, Tensor summary, Tensor elements) {
        this(rows, summary, elements, List.of());
    }

    /** Copies the rows, and checks that all slots have features of one width. */
    public Outputs {
        drafts = List.copyOf(drafts);
        rows = Collections.unmodifiableMap(new EnumMap<>(rows));
        if (!summary.shape().equals(Shape.of(Batch.STATES, elements.width()))
                || !elements.shape().equals(Shape.of(Batch.STATES, Batch.ELEMENTS, elements.width()))) {
            throw new IllegalArgumentException(
                    "features must be [B, H] and [B, N, H], not " + summary + " and " + elements);
        }
    }

    /** Returns the raw output for a part. */
    public Tensor of(Part part) {
        return Objects.requireNonNull(rows.get(part), part.key());
    }

    /** Returns the features of every slot, [B, N + 1, H]. */
    public Tensor slots() {
        Tensor isFirst =
                Layout.SLOT.indices().oneHot(Batch.SLOTS).times(firstOnly()).sum(-1);
        Tensor whole = summary.reshape(Batch.STATES, 1, summary.width());
        return whole.times(isFirst)
                .plus(elements.gather(1, Layout.SLOT_ELEMENT.indices()).times(isFirst.complement()));
    }

    private static Tensor firstOnly() {
        return Tensor.constant(Array.ofIndices(new int[] {0})).oneHot(Batch.SLOTS);
    }
}
