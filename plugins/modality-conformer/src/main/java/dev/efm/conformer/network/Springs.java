package dev.efm.conformer.network;

import dev.efm.api.state.Part;
import dev.efm.api.tensor.Tensor;
import dev.efm.conformer.feature.Features;
import dev.efm.conformer.feature.Kinds;

/** The mechanics of a molecule: the distances that it should keep, and how it yields to a force. */
final class Springs {
    /** The least height of a centre that has the hand asked for, in Å. */
    private static final double LEAST_HEIGHT = 0.4;

    final Corners corners;

    /** [B, 1, N]: the hand asked of each atom, or 0. */
    final Tensor hands;

    /** [B, 1, P]: 1 for a bond. */
    final Tensor bonded;

    /** [B, 1, P]: the middle of the bounds of atoms up to three bonds apart, and 0 for the others. */
    final Tensor rest;

    /** [B, 1, P]: half the width of those bounds. */
    final Tensor slack;

    /** [B, 1, P]: the resistance distance, which is how far a unit force parts two atoms. */
    final Tensor resistance;

    private final Atoms atoms;
    private final Tensor low;
    private final Tensor high;
    private final Tensor compliance;

    Springs(Atoms atoms) {
        this.atoms = atoms;
        this.corners = new Corners(atoms);
        this.hands = Atoms.turned(atoms.batch.condition(Features.HAND, Part.ELEMENTS, 1));
        this.bonded = atoms.byKind(kind -> Kinds.bonds(kind) == 1 ? 1 : 0);
        Tensor measures = atoms.batch
                .condition(Features.MEASURES, Part.PAIRS, Features.MEASURE_COUNT)
                .transpose(0, 2, 1);
        this.low = measures.slice(1, 0, 1);
        this.high = measures.slice(1, 1, 2);
        this.resistance = measures.slice(1, Features.RESISTANCE, Features.RESISTANCE + 1);
        this.rest = low.plus(high).times(atoms.byKind(kind -> Kinds.bonds(kind) <= 3 ? 0.5 : 0));
        this.slack = high.minus(low).times(0.5);
        this.compliance = Atoms.matrices(resistance.times(-0.5));
    }

    /**
     * Returns how far forces [B, 3, N] that sum to zero move the atoms: the inverse of the bond graph's Laplacian, up to
     * a translation. Stretching a bond carries along all that hangs on it, so one step sets every bond outside a ring.
     */
    Tensor give(Tensor forces) {
        return forces.matmul(compliance);
    }

    /** Returns the forces that lengthen each span by an amount [B, 1, P]. */
    Tensor stretch(Atoms.Spans spans, Tensor amounts) {
        return atoms.forces(spans.vectors().times(amounts.over(spans.lengths())));
    }

    /**
     * Returns a structure after some sweeps towards its bounds and the hands asked for. Within them, nothing moves.
     *
     * @param mobility the share of its move that each atom makes, [B, 1, N]
     */
    Tensor close(Tensor points, Tensor mobility, int sweeps) {
        Tensor stiffness = atoms.byKind(kind -> switch (Kinds.bonds(kind)) {
            case 0, 1 -> 0;
            case 2 -> 0.4;
            case 3 -> Kinds.isPlanar(kind) ? 0.15 : 0.04;
            default -> 0.3 / Kinds.bonds(kind);
        });
        Tensor closed = points;
        for (int sweep = 0; sweep < sweeps; sweep++) {
            Corners.Volumes volumes = corners.volumes(closed);
            Tensor lacking = Tensor.scalar(LEAST_HEIGHT)
                    .minus(hands.times(volumes.heights()))
                    .relu();
            Tensor forces = intoBounds(closed, stiffness).plus(corners.forces(volumes, hands.times(lacking)));
            closed = closed.plus(give(forces).times(mobility));
            closed = closed.plus(give(intoBounds(closed, bonded)).times(mobility));
        }
        return sweeps == 0
                ? closed
                : closed.plus(give(intoBounds(closed, bonded)).times(mobility));
    }

    private Tensor intoBounds(Tensor points, Tensor stiffness) {
        Atoms.Spans spans = atoms.spans(points);
        return stretch(
                spans, spans.lengths().max(low).min(high).minus(spans.lengths()).times(stiffness));
    }
}
