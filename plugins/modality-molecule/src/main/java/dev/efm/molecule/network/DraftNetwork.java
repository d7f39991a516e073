package dev.efm.molecule.network;

import static dev.efm.molecule.network.Cells.B;
import static dev.efm.molecule.network.Cells.N;
import static dev.efm.molecule.network.Cells.P;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Field;
import dev.efm.api.network.Layout;
import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Pairs;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Scope;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Evidence;
import dev.efm.sdk.layer.Layers;
import dev.efm.sdk.layer.PairMatrices;
import dev.efm.sdk.layer.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The compact network, for atoms in a canonical order. It drafts the molecule from each latent's own evidence, and then
 * revises the draft in stages. Each stage reads what the last draft implies (free valences, ring closures), so a clash
 * that one stage makes is plain to the next, which is what a single large jump needs.
 *
 * <p>Only atoms carry wide features: each embeds its whole row of bonds. That keeps the work in large matrix products.
 *
 * @param scale the prior's standard deviation
 * @param valences the usual valence of each class of atom
 * @param evidence whether the first draft starts from the Bayes term
 * @param structure whether stages read derived structure, and bonds are read as a tree
 */
record DraftNetwork(
        int stages,
        int width,
        int heads,
        int limit,
        double scale,
        float[] valences,
        boolean evidence,
        boolean structure)
        implements Network {
    private static final int WAVES = 3;
    private static final int CONTEXT = 32;
    private static final int SCORES = 4;
    private static final int SUMMARY = 96;

    @Override
    public Outputs apply(Scope scope, Batch batch) {
        return new Pass(this, batch).run(scope);
    }

    /** The tensors that all stages of one pass share. */
    private static final class Pass {
        private final DraftNetwork network;
        private final Batch batch;
        private final Cells cells;
        private final Field atoms;
        private final Tensor pairMask;
        private final Tensor freePairs;
        private final Tensor rawBonds;
        private final Tensor bondEvidence;
        private final Tensor atomEvidence;
        private final Tensor clocks;

        Pass(DraftNetwork network, Batch batch) {
            this.network = network;
            this.batch = batch;
            this.cells = new Cells(Math.max(2, network.limit));
            this.atoms = batch.field(Part.ELEMENTS);
            Field bonds = batch.field(Part.PAIRS);
            this.pairMask = bonds.mask().reshape(B, 1, P);
            this.freePairs =
                    pairMask.times(Tensor.scalar(1).greater(bonds.from()).reshape(B, 1, P));
            this.rawBonds = againstNone(bonds.values()).times(pairMask).times(1 / network.scale);
            this.bondEvidence = againstNone(Evidence.logLikelihood(bonds, network.scale));
            this.atomEvidence = Evidence.logLikelihood(atoms, network.scale);
            this.clocks = Tensor.concat(
                    -1,
                    Times.features(atoms.from(), WAVES),
                    Tensor.scalar(1).greater(atoms.from()).complement());
        }

        /** Only differences between a pair's classes say anything about it. [B, P, 4] becomes [B, 3, P]. */
        private static Tensor againstNone(Tensor pairs) {
            Tensor channels = pairs.transpose(0, 2, 1);
            return channels.slice(1, 1, 4).minus(channels.slice(1, 0, 1));
        }

        Outputs run(Scope scope) {
            Tensor context = context(scope.in("context"));
            Tensor raw = Tensor.concat(
                    -1,
                    atoms.values().times(1 / network.scale),
                    cells.rows(cells.matrices(rawBonds)).times(0.7),
                    clocks);
            Tensor hidden = Layers.outer(scope.in("raw"), raw, network.width, 0.3)
                    .plus(Layers.embedding(
                            scope.in("position"), Layout.POSITION.indices(), cells.limit(), network.width, 0.3))
                    .plus(Layers.overRows(Layers.outer(scope.in("told"), context, network.width, 0.5)));
            Draft draft = firstDraft(scope.in("first"), context);
            List<Map<Part, Tensor>> drafts = new ArrayList<>();
            for (int index = 0; index < network.stages; index++) {
                Scope stage = scope.in("stage" + index);
                Structure structure = structure(draft);
                hidden = hidden.plus(Layers.affine(
                        stage.in("read"),
                        structure.atoms(),
                        Parameter.matrix(structure.atoms().width(), network.width, 1.2)));
                hidden = hidden.plus(exchange(stage.in("exchange"), hidden.normalize(), structure.links()));
                draft = revise(stage.in("revise"), draft, hidden.normalize(), structure, context);
                drafts.add(draft.logits());
            }
            Tensor features = growthFeatures(scope.in("growth"));
            Tensor pooled =
                    Tensor.concat(-1, Layers.sumRows(features, atoms.mask()).times(0.3), whole());
            Tensor summary = summarise(scope.in("summary"), pooled);
            return new Outputs(draft.logits(), summary, features, drafts.subList(0, drafts.size() - 1));
        }

        /** The first bias starts random: an empty state's inputs are all 0, and a fixed canvas shows the head no other. */
        private static Tensor summarise(Scope scope, Tensor pooled) {
            Tensor inner = Layers.project(scope.in("in"), pooled, Parameter.matrix(pooled.width(), SUMMARY, 1))
                    .plus(scope.in("in").parameter("bias", Parameter.normal(Shape.of(SUMMARY), 0.5)));
            return Layers.linear(scope.in("out"), scope.dropout(inner.relu()), SUMMARY)
                    .silu();
        }

        /** The time, how much has grown, and which positions are filled. */
        private Tensor whole() {
            Tensor filled = atoms.mask().reshape(B, N).matmul(cells.positions);
            return Tensor.concat(-1, Times.features(batch.from(), WAVES), Times.features(batch.grown(), WAVES), filled);
        }

        private Tensor context(Scope scope) {
            Tensor step = batch.to()
                    .minus(batch.from())
                    .over(batch.from().complement().atLeast(Field.EPSILON));
            Tensor inner = Layers.outer(scope.in("whole"), whole(), 2 * CONTEXT, 1)
                    .plus(Times.jump(scope.in("jump"), step, WAVES, 2 * CONTEXT));
            return Layers.outer(scope.in("out"), inner.silu(), CONTEXT, 1).silu();
        }

        /** The insertion head reads a small network of its own, so that its pass costs little. */
        private Tensor growthFeatures(Scope scope) {
            Draft seen = Draft.independent(atomEvidence, withoutScore(bondEvidence));
            Tensor structure =
                    Structure.derived(seen, pairMask, valences(), cells).atoms();
            return Layers.outer(scope.in("in"), Tensor.concat(-1, structure, clocks), SUMMARY, 1)
                    .plus(Layers.embedding(
                            scope.in("position"), Layout.POSITION.indices(), cells.limit(), SUMMARY, 0.3))
                    .silu();
        }

        /** The Bayes term, a learned log prior for each position, and the latent itself, which decides a long jump. */
        private Draft firstDraft(Scope scope, Tensor context) {
            Tensor gains = gains(scope, context);
            Tensor atomLogits = Layers.embedding(
                            scope.in("atoms"),
                            Layout.POSITION.indices(),
                            cells.limit(),
                            atoms.values().width(),
                            0)
                    .plus(atoms.values().times(gains.slice(-1, 0, 1)));
            Tensor prior = Layers.embedding(
                            scope.in("bonds"), Layout.PAIR_POSITION.indices(), Pairs.count(cells.limit()), SCORES, 0)
                    .transpose(1, 0)
                    .plus(Tensor.constant(Array.of(new float[] {-1.5f, -3.5f, -4.5f, 0}, SCORES, 1)));
            Tensor odds = rawBonds.times(gains.slice(-1, 1, 2));
            return network.evidence
                    ? draft(
                            atomLogits.plus(atomEvidence),
                            withoutScore(odds.plus(bondEvidence)).plus(prior))
                    : draft(atomLogits, withoutScore(odds).plus(prior));
        }

        /** Message passing along learned mixtures of the links and along weights that each atom picks, then a gated layer. */
        private Tensor exchange(Scope scope, Tensor x, Tensor links) {
            int heads = network.heads;
            int width = network.width;
            Dim kinds = links.dim(1);
            Tensor mixture = scope.parameter("links", Parameter.normal(Shape.of(heads, kinds), 0.5))
                    .broadcastTo(Shape.of(B, heads, kinds));
            Tensor picked = cells.fromRows(
                    Layers.affine(scope.in("pick"), x, Parameter.matrix(width, heads * cells.limit(), 0.05)));
            Tensor weights = mixture.matmul(links.reshape(B, kinds, N.times(N)))
                    .reshape(B, heads, N, N)
                    .plus(picked.times(0.3).times(cellMask()));
            Tensor messages = weights.matmul(
                            x.reshape(B, N, heads, width / heads).transpose(0, 2, 1, 3))
                    .transpose(0, 2, 1, 3)
                    .reshape(B, N, width);
            Tensor both = Tensor.concat(-1, x, messages);
            Parameter widen = Parameter.matrix(2 * width, 3 * width / 2, 0.6);
            Tensor gated = Layers.affine(scope.in("gate"), both, widen)
                    .silu()
                    .times(Layers.affine(scope.in("value"), both, widen));
            return Layers.affine(scope.in("out"), scope.dropout(gated), Parameter.matrix(gated.width(), width, 0.1));
        }

        /** [B, heads, N, N]: 1 where the column's atom is present. */
        private Tensor cellMask() {
            return atoms.mask().reshape(B, 1, 1, N).broadcastTo(Shape.of(B, network.heads, N, N));
        }

        private Draft revise(Scope scope, Draft draft, Tensor x, Structure structure, Tensor context) {
            Tensor gains = gains(scope, context);
            Tensor atomLogits = draft.atomLogits()
                    .times(gains.slice(-1, 2, 3).times(0.25).plus(1))
                    .plus(Layers.outer(scope.in("atoms"), x, atoms.values().width(), 0))
                    .plus(atoms.values().times(gains.slice(-1, 0, 1)));
            Tensor byRow =
                    Layers.affine(scope.in("rows"), x, Parameter.matrix(network.width, SCORES * cells.limit(), 0.05));
            Tensor bondScores = draft.bondScores()
                    .times(gains.slice(-1, 3, 4).times(0.25).plus(1))
                    .plus(cells.pairSums(cells.fromRows(byRow)))
                    .plus(byPair(scope.in("pairs"), x, structure))
                    .plus(withoutScore(rawBonds.times(gains.slice(-1, 1, 2))));
            return draft(atomLogits, bondScores);
        }

        /** A thin hidden layer for each pair, on its two atoms and its own features; [B, 4, P]. */
        private Tensor byPair(Scope scope, Tensor x, Structure structure) {
            int thin = Math.max(4, network.width / 4);
            Parameter end = Parameter.matrix(network.width, thin, 0.6);
            Tensor own =
                    Tensor.concat(1, structure.pairs(), rawBonds.times(0.2)).transpose(0, 2, 1);
            Tensor inner = PairMatrices.first(Layers.project(scope.in("first"), x, end))
                    .plus(PairMatrices.second(Layers.project(scope.in("second"), x, end)))
                    .plus(Layers.project(scope.in("own"), own, Parameter.normal(Shape.of(own.width(), thin), 0.3)))
                    .plus(Layers.embedding(
                            scope.in("position"), Layout.PAIR_POSITION.indices(), Pairs.count(cells.limit()), thin, 0));
            return Layers.project(scope.in("out"), inner.silu(), Parameter.filled(Shape.of(thin, SCORES), 0))
                    .transpose(0, 2, 1)
                    .times(2);
        }

        /** Four numbers for each state, which start at 0; [B, 1, 4]. */
        private static Tensor gains(Scope scope, Tensor context) {
            return Layers.overRows(
                    Layers.outer(scope.in("gains"), context, 4, 0).times(2));
        }

        /** Pads the three log-odds with a parent score of 0. */
        private static Tensor withoutScore(Tensor odds) {
            return Tensor.concat(1, odds, Tensor.scalar(0).broadcastTo(Shape.of(B, 1, P)));
        }

        private Draft draft(Tensor atomLogits, Tensor bondScores) {
            return network.structure
                    ? Draft.tree(atomLogits, bondScores, freePairs, cells)
                    : Draft.independent(atomLogits, bondScores);
        }

        private Structure structure(Draft draft) {
            return network.structure
                    ? Structure.derived(draft, pairMask, valences(), cells)
                    : Structure.plain(draft, pairMask, cells);
        }

        private Tensor valences() {
            return Tensor.constant(Array.of(network.valences, network.valences.length, 1));
        }
    }
}
