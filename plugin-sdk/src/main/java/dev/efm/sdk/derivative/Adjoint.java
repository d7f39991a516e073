package dev.efm.sdk.derivative;

import dev.efm.api.tensor.Dim;
import dev.efm.api.tensor.Op;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;

/** The gradient of one node while its terms arrive. Terms from slices are joined once, not padded one by one. */
final class Adjoint {
    private final Shape shape;
    private final List<Tensor> terms = new ArrayList<>();
    private final List<Piece> pieces = new ArrayList<>();

    private record Piece(int axis, int from, int to, Tensor term) {}

    Adjoint(Shape shape) {
        this.shape = shape;
    }

    void add(Tensor term) {
        terms.add(term);
    }

    /** Adds the gradient of a {@link Op#SLICE} of this node. */
    void addSlice(Tensor slice, Tensor term) {
        List<Integer> range = slice.attributes();
        pieces.add(new Piece(range.get(0), range.get(1), range.get(2), term));
    }

    Tensor total() {
        pieces.sort(Comparator.comparingInt(Piece::from));
        while (!pieces.isEmpty()) {
            terms.add(joinDisjoint(pieces.get(0).axis()));
        }
        return terms.stream().reduce(Tensor::plus).orElseThrow();
    }

    private Tensor joinDisjoint(int axis) {
        List<Tensor> parts = new ArrayList<>();
        int end = 0;
        for (Iterator<Piece> rest = pieces.iterator(); rest.hasNext(); ) {
            Piece piece = rest.next();
            if (piece.axis() == axis && piece.from() >= end) {
                pad(parts, axis, piece.from() - end);
                parts.add(piece.term());
                end = piece.to();
                rest.remove();
            }
        }
        pad(parts, axis, shape.dim(axis).extent() - end);
        return Tensor.concat(axis, parts.toArray(Tensor[]::new));
    }

    private void pad(List<Tensor> parts, int axis, int gap) {
        if (gap > 0) {
            parts.add(Jacobians.zeros(shape.with(axis, Dim.of(gap))));
        }
    }
}
