package dev.efm.conformer.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.conformer.feature.Features;
import dev.efm.conformer.feature.Kinds;
import dev.efm.sdk.layer.Layers;
import dev.efm.sdk.layer.PairMatrices;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * The geometry that both networks share. Vectors are kept axis first, [B, 3, N] or [B, 3, P], and scalars as [B, 1, N]
 * or [B, 1, P], because entrywise work along a last axis of three is slow.
 */
final class Atoms {
    static final Dim B = Batch.STATES;
    static final Dim N = Batch.ELEMENTS;
    static final Dim P = Batch.PAIRS;

    /** Keeps a distance and its gradient finite where two atoms coincide, in Å². */
    private static final double EPSILON = 1e-4;

    final Batch batch;
    final Field field;

    /** [B, P]: one of {@link Kinds}. */
    final Tensor kinds;

    /** [B, 3, N]. */
    final Tensor positions;

    /** [P, N]: 1 at both atoms of each pair. */
    final Tensor ends;

    /** [N, N]: 1 where the column's atom is earlier than the row's. */
    final Tensor earlier;

    /** [P, N]: 1 at each pair's later atom, and −1 at its earlier one. */
    private final Tensor signs;

    private final Tensor first = Layout.PAIR_FIRST.indices().oneHot(N);
    private final Tensor second = Layout.PAIR_SECOND.indices().oneHot(N);

    /** The vectors [B, 3, P] from each pair's earlier atom to its later one, and their lengths [B, 1, P]. */
    record Spans(Tensor vectors, Tensor lengths) {}

    Atoms(Batch batch) {
        this.batch = batch;
        this.field = batch.field(Part.ELEMENTS);
        this.kinds = batch.indexCondition(Features.KIND, Part.PAIRS);
        this.positions = field.values().transpose(0, 2, 1);
        this.ends = first.plus(second);
        this.signs = second.minus(first);
        this.earlier = second.matmul(first, true, false);
    }

    /** Returns a number for each pair, from its kind: [B, 1, P]. */
    Tensor byKind(IntToDoubleFunction value) {
        return lookUp(kinds, Kinds.COUNT, value);
    }

    /** Returns a number for each of the indices [B, R], as [B, 1, R]. */
    static Tensor lookUp(Tensor indices, int count, IntToDoubleFunction value) {
        float[] table = new float[count];
        for (int index = 0; index < count; index++) {
            table[index] = (float) value.applyAsDouble(index);
        }
        return Tensor.constant(Array.of(table, count)).gather(0, indices).reshape(B, 1, indices.dim(1));
    }

    /** Returns [B, R, 1] as [B, 1, R], or the reverse. */
    static Tensor turned(Tensor scalars) {
        return scalars.reshape(B, scalars.dim(2), scalars.dim(1));
    }

    Spans spans(Tensor points) {
        Tensor vectors = points.matmul(signs, false, true);
        return new Spans(vectors, vectors.square().sum(1).plus(EPSILON).sqrt());
    }

    /** Returns the force on each atom, [B, 3, N], when each pair's later atom gets a vector and the other its opposite. */
    Tensor forces(Tensor pushes) {
        return pushes.matmul(signs);
    }

    /** Returns the sum of the rows of each pair's two atoms: [B, N, C] to [B, P, C]. */
    Tensor toPairs(Tensor rows) {
        return ends.broadcastTo(Shape.of(B, P, N)).matmul(rows);
    }

    /** Returns the sum of the rows of each atom's pairs: [B, P, C] to [B, N, C]. */
    Tensor toAtoms(Tensor rows) {
        return collect(ends, rows);
    }

    /** The same, when each pair has one row for its earlier atom and another for its later. */
    Tensor toEnds(Tensor forEarlier, Tensor forLater) {
        return collect(first, forEarlier).plus(collect(second, forLater));
    }

    private static Tensor collect(Tensor incidence, Tensor rows) {
        return incidence.broadcastTo(Shape.of(B, P, N)).matmul(rows, true, false);
    }

    /** Returns known numbers [B, 1, P] as symmetric matrices [B, N, N] with a zero diagonal. A gradient here is dear. */
    static Tensor matrices(Tensor scalars) {
        return scalars.reshape(B, P)
                .gather(1, Layout.CELL_PAIR.indices())
                .times(PairMatrices.identity().complement());
    }

    /** Returns vectors [B, 3, N] less their mean over the heavy atoms of each one's fragment. */
    Tensor centred(Tensor vectors) {
        Tensor heavy = batch.indexCondition(Condition.PARENT, Part.ELEMENTS)
                .oneHot(Dim.ONE)
                .times(field.mask());
        Tensor weights = matrices(byKind(kind -> kind == Kinds.APART ? 0 : 1))
                .plus(PairMatrices.identity())
                .times(heavy);
        return vectors.minus(vectors.matmul(weights).over(weights.sum(1).atLeast(1)));
    }

    /** Returns a network's outputs, from its velocities [B, 3, N] and its features of each atom. */
    Outputs outputs(Tensor velocities, Tensor features) {
        return new Outputs(
                Map.of(Part.ELEMENTS, velocities.transpose(0, 2, 1)),
                Layers.meanRows(features, field.mask()),
                features);
    }
}
