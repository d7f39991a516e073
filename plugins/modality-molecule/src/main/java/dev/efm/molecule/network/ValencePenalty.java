package dev.efm.molecule.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Tensor;
import java.util.Optional;

/**
 * A network that is charged, on jumps that end at t = 1, for bonds beyond what its atoms can hold. A flow map's output
 * is rounded there. Where it hedges between two molecules, the cross-entropy does not mind if rounding takes the bonds
 * of both, and this does.
 *
 * @param capacities the greatest valence of each class of atom
 */
record ValencePenalty(Network network, float[] capacities, double weight) implements Network {
    /** Sharper probabilities stand for the rounded graph, and still have a gradient. */
    private static final double SHARPNESS = 3;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        return network.apply(scope, batch);
    }

    @Override
    public Optional<Tensor> penalty(Batch jump, Outputs outputs) {
        Tensor orders = expected(jump, outputs, Part.PAIRS, new float[] {0, 1, 2, 3});
        Tensor ends = Layout.PAIR_FIRST
                .indices()
                .oneHot(Batch.ELEMENTS)
                .plus(Layout.PAIR_SECOND.indices().oneHot(Batch.ELEMENTS));
        Tensor excess = orders.matmul(ends).minus(expected(jump, outputs, Part.ELEMENTS, capacities));
        Tensor isLast = Tensor.scalar(1).greater(jump.to()).complement();
        return Optional.of(excess.relu().sum(-1).times(isLast).times(weight));
    }

    /** Returns each row's mean of a number that each class has, and 0 for padding; [B, R]. A given row keeps its class. */
    private static Tensor expected(Batch jump, Outputs outputs, Part part, float[] numbers) {
        Field field = jump.field(part);
        Tensor moving = Tensor.scalar(1).greater(field.from());
        return outputs.of(part)
                .times(SHARPNESS)
                .softmax()
                .times(moving)
                .plus(field.values().times(moving.complement()))
                .matmul(Tensor.constant(Array.of(numbers, numbers.length, 1)))
                .times(field.mask())
                .reshape(Batch.STATES, Batch.rows(part));
    }
}
