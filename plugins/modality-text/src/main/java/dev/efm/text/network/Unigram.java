package dev.efm.text.network;

import dev.efm.api.network.Field;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Tensor;

/**
 * What a latent says of its token without any context: the Bayes term of a unigram model.
 *
 * <p>At level β, the latent in units of its noise is y = x / ((1 − β) σ), which is normal around μ times a one-hot
 * vector. The lead μ is β / ((1 − β) σ), and class k has the log-likelihood μ yₖ.
 */
final class Unigram {
    /** The lead past which a latent counts as certain. */
    private static final double GREATEST_LEAD = 12;

    /** The lead at which a word is about half decided. */
    private static final double TYPICAL_LEAD = 3;

    /** A token of probability p is decided near the lead sqrt(−2 log p). This far past the mean one, nearly all are. */
    private static final double LATE = 1.3;

    /** How far along a jump its mean denoiser lies. */
    private static final double ALONG = 0.6;

    private final Tensor prior;
    private final Tensor columns;
    private final double scale;
    private final double decided;

    /**
     * Describes a vocabulary.
     *
     * @param logPrior the log of each token's share in the data
     * @param weight what that is multiplied by
     * @param scale the standard deviation σ of the noise
     */
    Unigram(float[] logPrior, double weight, double scale) {
        int size = logPrior.length;
        float[] weighted = new float[size];
        float[] pairs = new float[2 * size];
        double entropy = 0;
        for (int id = 0; id < size; id++) {
            weighted[id] = (float) (weight * logPrior[id]);
            pairs[2 * id] = weighted[id];
            pairs[2 * id + 1] = (float) Math.sqrt(-2 * Math.min(0, logPrior[id]));
            entropy -= Math.exp(logPrior[id]) * logPrior[id];
        }
        this.prior = Tensor.constant(Array.of(weighted, size));
        this.columns = Tensor.constant(Array.of(pairs, size, 2));
        this.scale = scale;
        this.decided = Math.sqrt(2 * Math.max(0, entropy)) + LATE;
    }

    /** Returns the number of tokens, V. */
    int size() {
        return prior.width();
    }

    /** Returns each token's weighted log prior and its rarity sqrt(−2 log p), [V, 2]. */
    Tensor columns() {
        return columns;
    }

    /** Returns the logits of each token by itself, [B, N, V]: exact on the diagonal, and a guess for a jump. */
    Tensor logits(Field tokens) {
        return evidence(tokens, leadAhead(tokens)).plus(prior);
    }

    /** Returns lead · y, for a lead [B, N, 1]. */
    Tensor evidence(Field tokens, Tensor lead) {
        return tokens.values().times(lead.over(noise(tokens.from())));
    }

    /**
     * Returns the lead part of the way through the jump. With the lead at its start, a jump from pure noise would see
     * nothing of the noise that decides it.
     */
    Tensor leadAhead(Field tokens) {
        Tensor now = lead(tokens.from());
        return now.plus(lead(tokens.to()).atMost(decided).minus(now).relu().times(ALONG));
    }

    /** Returns lead / (lead + its typical value): a local time in [0, 1] that means the same for any σ. */
    Tensor clarity(Tensor level) {
        return level.over(level.plus(level.complement().times(TYPICAL_LEAD * scale)));
    }

    private Tensor lead(Tensor level) {
        return level.over(noise(level));
    }

    private Tensor noise(Tensor level) {
        return level.complement().times(scale).max(level.times(1 / GREATEST_LEAD));
    }
}
