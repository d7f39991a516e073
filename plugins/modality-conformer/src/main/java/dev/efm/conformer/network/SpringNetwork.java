package dev.efm.conformer.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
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
import dev.efm.sdk.layer.Times;
import java.util.Arrays;
import java.util.List;

/**
 * The compact network. It keeps a draft of the clean structure, which starts as the state. Each block reads the draft's
 * distances and volumes, passes messages over all pairs, and moves the draft by learned forces and springs. The
 * velocity leads from the state to the last draft.
 *
 * @param sweeps those of {@link Springs#close}, the last layer of a jump that finishes its atoms
 */
record SpringNetwork(int blocks, int width, int pairWidth, int sweeps) implements Network {
    private static final int WAVES = 4;

    /** The least share of an atom's way that is taken to be left, since the velocity is divided by it. */
    private static final double LEAST_LEFT = 0.04;

    /** For each pair: two forces that drag, one that does not, a change of its rest length, and two stiffnesses. */
    private static final int CONTROLS = 6;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        Pass pass = new Pass(scope, new Atoms(batch));
        for (int block = 0; block < blocks; block++) {
            pass.block(scope.in("block" + block));
        }
        return pass.finish();
    }

    private final class Pass {
        private final Atoms atoms;
        private final Springs springs;
        private final Atoms.Spans noisy;
        private final Tensor adjacency;
        private final Tensor left;
        private final Tensor pairLeft;
        private final Tensor reach;
        private final Tensor wideReach;
        private final Tensor near;
        private final Tensor leverage;
        private final Tensor angleStiffness;
        private Tensor nodes;
        private Tensor pairs;
        private Tensor draft;

        Pass(Scope scope, Atoms atoms) {
            this.atoms = atoms;
            this.springs = new Springs(atoms);
            this.draft = atoms.positions;
            this.noisy = atoms.spans(draft);
            this.adjacency = Atoms.matrices(springs.bonded.times(0.5));
            this.left = Atoms.turned(atoms.field.from()).complement().atLeast(LEAST_LEFT);
            this.pairLeft = left.matmul(atoms.ends, false, true).times(0.5);
            // Distant pairs outnumber near ones in a large molecule, so they count for less.
            this.reach = atoms.byKind(kind ->
                    kind == Kinds.APART ? 0 : Math.min(1, Math.pow(Kinds.bonds(kind) / 2.0, -1.5)));
            this.wideReach = Atoms.turned(reach).matmul(Tensor.constant(ones(pairWidth)));
            this.near = atoms.byKind(kind -> kind != Kinds.APART && Kinds.bonds(kind) <= 3 ? 1 : 0);
            this.leverage = pairLeft.times(0.5).over(springs.resistance.atLeast(1));
            this.angleStiffness = atoms.byKind(kind -> Kinds.bonds(kind) == 2 ? 0.5 : Kinds.isPlanar(kind) ? 0.2 : 0);
            this.nodes = embed(scope.in("atoms"), atoms, springs, adjacency);
            Tensor known = Tensor.concat(
                    1,
                    noisy.lengths().times(1 / 6.0).tanh().times(3),
                    noisy.lengths().minus(springs.rest).times(near).tanh(),
                    springs.resistance.times(0.25).tanh(),
                    springs.rest.times(0.5),
                    pairLeft);
            this.pairs = Layers.embedding(scope.in("kind"), atoms.kinds, Kinds.COUNT, pairWidth, 0.7)
                    .plus(input(scope.in("pairs"), known, pairWidth));
        }

        void block(Scope scope) {
            Atoms.Spans spans = atoms.spans(draft);
            Corners.Volumes volumes = springs.corners.volumes(draft);
            Tensor normal = nodes.normalize();
            pairs = pairs.plus(input(scope.in("geometry"), geometry(spans), pairWidth));
            pairs = pairs.plus(
                    atoms.toPairs(Layers.project(scope.in("ends"), normal, Parameter.matrix(width, pairWidth, 0.5))));
            Tensor messages = Layers.linear(scope.in("message"), pairs.relu(), pairWidth)
                    .relu()
                    .times(wideReach);

            Tensor heights = volumes.heights();
            Tensor shape = Tensor.concat(1, heights.times(springs.hands), heights.square())
                    .times(2);
            Tensor heard = Tensor.concat(
                    -1,
                    normal,
                    adjacency.matmul(normal),
                    atoms.toAtoms(messages).times(0.25));
            Tensor hidden = Layers.linear(scope.in("in"), heard, 4 * width / 3)
                    .plus(input(scope.in("shape"), shape, 4 * width / 3))
                    .relu();
            nodes = nodes.plus(Layers.linear(scope.in("out"), hidden, width));

            Tensor own = Layers.outer(scope.in("own"), nodes.normalize(), 2 * CONTROLS + 2, 0.05)
                    .transpose(0, 2, 1);
            Tensor shared = own.slice(1, 0, 2 * CONTROLS).matmul(atoms.ends, false, true);
            Tensor controls = Layers.project(
                            scope.in("controls"), messages, Parameter.normal(Shape.of(pairWidth, CONTROLS), 0.01))
                    .transpose(0, 2, 1)
                    .times(shared.slice(1, 0, CONTROLS).plus(1))
                    .plus(shared.slice(1, CONTROLS, 2 * CONTROLS).times(reach.times(0.25)));
            Tensor lift = springs.hands
                    .times(channel(own, 2 * CONTROLS).plus(0.2))
                    .plus(heights.times(channel(own, 2 * CONTROLS + 1)))
                    .times(left);
            move(spans, controls, springs.corners.forces(volumes, lift));
        }

        /** [B, 6, P]: what the draft says of each pair. */
        private Tensor geometry(Atoms.Spans spans) {
            Tensor lengths = spans.lengths();
            Tensor excess = lengths.minus(springs.rest).times(near);
            Tensor along = spans.vectors().times(noisy.vectors()).sum(1).over(lengths);
            Tensor unbounded = Tensor.concat(
                    1,
                    lengths.times(0.2),
                    lengths.times(0.7).plus(-2),
                    excess.over(pairLeft),
                    excess.over(springs.slack.plus(0.2)).times(0.6),
                    along.minus(lengths).over(pairLeft).times(0.5),
                    noisy.lengths().minus(along).over(pairLeft));
            return unbounded.tanh().times(2.5);
        }

        /** Angles and learned forces first; the bonds then take back what those did to their lengths. */
        private void move(Atoms.Spans spans, Tensor controls, Tensor lifts) {
            Tensor stiffness = controls.slice(1, 4, 6).times(2).sigmoid();
            Tensor rest = springs.rest.plus(channel(controls, 3).times(pairLeft));
            Tensor stretch = rest.minus(spans.lengths())
                    .times(channel(stiffness, 0).times(angleStiffness))
                    .plus(channel(controls, 0).times(leverage));
            Tensor softened = spans.lengths().plus(0.1);
            Tensor pushes = spans.vectors()
                    .times(stretch.over(softened))
                    .plus(noisy.vectors()
                            .times(channel(controls, 1)
                                    .times(leverage.over(noisy.lengths().plus(1)))));
            Tensor direct = spans.vectors()
                    .times(channel(controls, 2).times(pairLeft.times(0.3)).over(softened));
            draft = draft.plus(springs.give(atoms.forces(pushes).plus(lifts))).plus(atoms.forces(direct));

            Atoms.Spans moved = atoms.spans(draft);
            Tensor pull =
                    rest.minus(moved.lengths()).times(channel(stiffness, 1).times(springs.bonded));
            draft = draft.plus(springs.give(
                    atoms.forces(moved.vectors().times(pull.over(moved.lengths().plus(0.1))))));
        }

        Outputs finish() {
            if (!atoms.batch.isDiagonal()) {
                // δ¹⁶ is 1 for a jump that finishes an atom, and next to nothing for one that stops short.
                Tensor finishing = Atoms.turned(atoms.field.step())
                        .square()
                        .square()
                        .square()
                        .square();
                draft = springs.close(draft, finishing, sweeps);
            }
            return atoms.outputs(atoms.centred(draft.minus(atoms.positions)).over(left), nodes);
        }
    }

    private Tensor embed(Scope scope, Atoms atoms, Springs springs, Tensor adjacency) {
        Field field = atoms.field;
        Tensor known = Tensor.concat(
                -1,
                Times.features(field.from(), WAVES),
                field.from().complement().atLeast(LEAST_LEFT).log().times(0.5),
                Atoms.turned(springs.hands).square());
        Tensor nodes = Layers.outer(scope.in("time"), known, width, 0.8);
        for (Features.Trait trait :
                List.of(Features.ELEMENT, Features.CHARGE, Features.SHAPE, Features.HYDROGENS, Features.RING)) {
            Tensor classes = atoms.batch.indexCondition(trait.name(), Part.ELEMENTS);
            nodes = nodes.plus(Layers.embedding(scope.in(trait.name()), classes, trait.classes(), width, 0.35));
        }
        if (!atoms.batch.isDiagonal()) {
            nodes = nodes.plus(Times.jump(scope.in("jump"), field.to().minus(field.from()), WAVES, width));
        }
        Tensor heard = Tensor.concat(-1, nodes, adjacency.matmul(nodes));
        return nodes.plus(Layers.mlp(scope.in("graph"), heard, width, width));
    }

    /** Returns a first layer on a few features [B, F, R], as [B, R, width]. */
    private static Tensor input(Scope scope, Tensor features, int width) {
        int count = features.dim(1).extent();
        return Layers.project(
                scope, features.transpose(0, 2, 1), Parameter.normal(Shape.of(count, width), 0.6 / Math.sqrt(count)));
    }

    private static Tensor channel(Tensor x, int number) {
        return x.slice(1, number, number + 1);
    }

    private static Array ones(int count) {
        float[] ones = new float[count];
        Arrays.fill(ones, 1);
        return Array.of(ones, 1, count);
    }
}
