package dev.efm.conformer.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.conformer.feature.Features;
import dev.efm.conformer.feature.Kinds;
import dev.efm.sdk.layer.Layers;
import dev.efm.sdk.layer.PairMatrices;
import dev.efm.sdk.layer.Times;

/**
 * The paper's network: GeoDiff's dual encoder (Xu et al., 2022). A SchNet reads all pairs within three bonds or 10 Å,
 * and a GIN those within three bonds. Each gives a scalar for every pair, which {@code eq_transform} turns into
 * velocities along the pairs. It sees distances alone, and so treats mirror images alike.
 */
record DualEncoder(int interactions, int width) implements Network {
    private static final int CONVOLUTIONS = 4;
    private static final int EDGE_ORDER = 3;
    private static final double CUTOFF = 10;

    /** A sine and a cosine each: 64 Fourier features. */
    private static final int WAVES = 32;

    /** No bond; single, aromatic, double and triple bonds; and atoms two and three bonds apart. */
    private static final int EDGE_TYPES = 7;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Atoms atoms = new Atoms(batch);
        Atoms.Spans spans = atoms.spans(atoms.positions);
        Tensor lengths = Atoms.turned(spans.lengths());
        Tensor local =
                Atoms.turned(atoms.byKind(kind -> kind != Kinds.APART && Kinds.bonds(kind) <= EDGE_ORDER ? 1 : 0));
        Tensor together = Atoms.turned(atoms.byKind(kind -> kind != Kinds.APART ? 1 : 0));
        Tensor within = Tensor.scalar(CUTOFF).greater(lengths).times(together);
        Tensor time = time(scope.in("time"), atoms);

        Tensor globalEdges = edges(scope.in("global-edges"), atoms, lengths).plus(time);
        Tensor globalNodes = schNet(scope.in("schnet"), atoms, globalEdges, within);
        Tensor localEdges = edges(scope.in("local-edges"), atoms, lengths).plus(time);
        Tensor localNodes = gin(scope.in("gin"), atoms, localEdges, local);
        Tensor scalars = score(scope.in("global-score"), globalNodes, globalEdges)
                .times(within.max(local))
                .plus(score(scope.in("local-score"), localNodes, localEdges).times(local));
        return atoms.outputs(atoms.centred(eqTransform(atoms, spans, scalars)), globalNodes);
    }

    /** vᵢ = Σⱼ sᵢⱼ (xᵢ − xⱼ) / dᵢⱼ. */
    private static Tensor eqTransform(Atoms atoms, Atoms.Spans spans, Tensor scalars) {
        return atoms.forces(spans.vectors().times(Atoms.turned(scalars).over(spans.lengths())));
    }

    /** The global times s and t, and the local times of both atoms, for each pair. */
    private Tensor time(Scope scope, Atoms atoms) {
        Batch batch = atoms.batch;
        Tensor global = Layers.outer(scope.in("global"), Times.features(batch.from(), WAVES), width, 0.3);
        if (!batch.isDiagonal()) {
            global = global.plus(Times.jump(scope.in("jump"), batch.to().minus(batch.from()), WAVES, width));
        }
        Tensor local = Layers.outer(scope.in("local"), Times.features(atoms.field.from(), WAVES), width, 0.2);
        return atoms.toPairs(local).plus(Layers.overRows(global));
    }

    private Tensor edges(Scope scope, Atoms atoms, Tensor lengths) {
        float[] types = new float[Kinds.COUNT * EDGE_TYPES];
        for (int kind = 0; kind < Kinds.COUNT; kind++) {
            int bonds = Kinds.bonds(kind);
            types[
                    kind * EDGE_TYPES
                            + (bonds == 1 ? 1 + Kinds.bondType(kind) : bonds == 2 || bonds == 3 ? 3 + bonds : 0)] = 1;
        }
        Tensor type = Tensor.constant(Array.of(types, Kinds.COUNT, EDGE_TYPES)).gather(0, atoms.kinds);
        Tensor distance = Layers.linear(
                scope.in("out"),
                Layers.outer(scope.in("in"), lengths, width, 0.5).relu(),
                width);
        return distance.times(
                Layers.project(scope.in("type"), type, Parameter.normal(Shape.of(EDGE_TYPES, width), 0.5)));
    }

    private Tensor elements(Scope scope, Atoms atoms) {
        Tensor numbers = atoms.batch.indexCondition(Features.ELEMENT.name(), Part.ELEMENTS);
        return Layers.embedding(scope.in("element"), numbers, Features.ELEMENT.classes(), width, 1);
    }

    private Tensor schNet(Scope scope, Atoms atoms, Tensor edges, Tensor mask) {
        Tensor nodes = elements(scope, atoms);
        for (int layer = 0; layer < interactions; layer++) {
            Scope block = scope.in("interaction" + layer);
            Tensor filters = small(block.in("filter-out"), shifted(small(block.in("filter-in"), edges, width)), width)
                    .times(mask);
            Tensor sources = Layers.project(block.in("source"), nodes, Parameter.matrix(width, width, 0.5));
            // Each pair is kept once, so an atom's own term is added with its partner's and taken off again.
            Tensor heard =
                    atoms.toAtoms(filters.times(atoms.toPairs(sources))).minus(sources.times(atoms.toAtoms(filters)));
            nodes = nodes.plus(small(block.in("out"), shifted(small(block.in("in"), heard, width)), width));
        }
        return nodes;
    }

    private Tensor gin(Scope scope, Atoms atoms, Tensor edges, Tensor mask) {
        Tensor nodes = elements(scope, atoms);
        for (int layer = 0; layer < CONVOLUTIONS; layer++) {
            Scope block = scope.in("convolution" + layer);
            Tensor heard = atoms.toEnds(
                    PairMatrices.second(nodes).plus(edges).relu().times(mask),
                    PairMatrices.first(nodes).plus(edges).relu().times(mask));
            Tensor hidden = Layers.affine(block.in("in"), nodes.plus(heard), Parameter.matrix(width, width, 0.2))
                    .relu();
            Tensor change = small(block.in("out"), hidden, width);
            nodes = nodes.plus(layer < CONVOLUTIONS - 1 ? change.relu() : change);
        }
        return nodes;
    }

    private Tensor score(Scope scope, Tensor nodes, Tensor edges) {
        Tensor pair = Tensor.concat(-1, PairMatrices.first(nodes).times(PairMatrices.second(nodes)), edges);
        Tensor hidden = small(scope.in("in"), pair, width).relu();
        return Layers.outer(
                scope.in("out"), small(scope.in("middle"), hidden, width / 2).relu(), 1, 0.1);
    }

    /** Nothing is normalised and sums run over many pairs, so layers start by shrinking. */
    private static Tensor small(Scope scope, Tensor x, int width) {
        return Layers.affine(scope, x, Parameter.matrix(x.width(), width, 0.5));
    }

    /** SchNet's shifted softplus. */
    private static Tensor shifted(Tensor x) {
        return Layers.softplus(x).plus(-Math.log(2));
    }
}
