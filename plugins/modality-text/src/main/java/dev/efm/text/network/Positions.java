package dev.efm.text.network;

import dev.efm.api.network.Batch;
import dev.efm.api.network.Layout;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Shape;
import dev.efm.api.tensor.Tensor;
import dev.efm.sdk.layer.Layers;

/** What depends only on the places of a batch's tokens: rotary angles, and moves along the sequence. */
final class Positions {
    private static final double LONGEST_WAVE = 10_000;

    private final Tensor places;
    private final Tensor slots;
    private final Tensor cos;
    private final Tensor sin;
    private final Tensor quarterTurn;

    /** Serves sequences of up to {@code limit} tokens, and attention of a width with so many heads. */
    Positions(int limit, int width, int heads) {
        float[] numbers = new float[Math.max(2, limit) + 1];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = i;
        }
        Tensor table = Tensor.constant(Array.of(numbers, numbers.length, 1));
        places = table.gather(0, Layout.POSITION.indices());
        slots = table.gather(0, Layout.SLOT.indices());

        int depth = width / heads;
        int half = depth / 2;
        float[] frequencies = new float[width];
        for (int i = 0; i < width; i++) {
            frequencies[i] = (float) Math.pow(LONGEST_WAVE, -(double) (i % half) / half);
        }
        Tensor angles = places.matmul(Tensor.constant(Array.of(frequencies, 1, width)));
        cos = angles.cos();
        sin = angles.sin();
        float[] turn = new float[depth * depth];
        for (int i = 0; i < half; i++) {
            turn[i * depth + half + i] = 1;
            turn[(half + i) * depth + i] = -1;
        }
        quarterTurn = Tensor.constant(Array.of(turn, depth, depth));
    }

    /** Returns 0, 1, ..., N − 1 as [N, 1]. */
    Tensor places() {
        return places;
    }

    /** Turns each head's features i and i + depth/2 of x [B, N, C] by their place's angle (Su et al., 2021). */
    Tensor rotate(Tensor x) {
        int depth = quarterTurn.width();
        Tensor turned = x.reshape(x.dim(0), x.dim(1), x.width() / depth, depth)
                .matmul(quarterTurn)
                .reshape(x.shape());
        return x.times(cos).plus(turned.times(sin));
    }

    /** Returns x [B, N, C] with row i taken from row i + offset, and zeros from beyond the ends. */
    Tensor shift(Tensor x, int offset) {
        Tensor picks = same(places.plus(offset), places.reshape(1, Batch.ELEMENTS));
        return picks.broadcastTo(Shape.of(Batch.STATES, Batch.ELEMENTS, Batch.ELEMENTS))
                .matmul(x);
    }

    /** Returns, from a number for each gap [B, N + 1], that of the gap before (0) or after (1) each token, [B, N, 1]. */
    Tensor gap(Tensor gaps, int side) {
        return gaps.matmul(same(slots, places.plus(side).reshape(1, Batch.ELEMENTS)))
                .reshape(Batch.STATES, Batch.ELEMENTS, 1);
    }

    /** Returns the first token's row of x [B, N, C] as [B, C], or 0 for an empty sequence. */
    Tensor first(Tensor x, Tensor mask) {
        return Layers.sumRows(x, mask.times(Tensor.scalar(0.5).greater(places)));
    }

    private static Tensor same(Tensor column, Tensor row) {
        return Tensor.scalar(0.25).greater(column.minus(row).square());
    }
}
