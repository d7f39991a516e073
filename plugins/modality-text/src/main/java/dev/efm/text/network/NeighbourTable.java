package dev.efm.text.network;

import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A first token table, fitted to the pairs of neighbours in a corpus. That takes seconds, while a denoiser sees a rare
 * token only a few times in an hour.
 *
 * <p>The model is log p(w | neighbour c) = log p(w) + table(w) · u(c), with one u for each side. It is fitted by
 * noise-contrastive estimation (Gutmann and Hyvärinen, 2010), which needs no sum over the vocabulary.
 */
final class NeighbourTable {
    private static final int MOST_TOKENS = 16_000_000;
    private static final int MOST_PASSES = 5;
    private static final int DECOYS = 4;
    private static final int POOL = 1 << 19;
    private static final double RATE = 0.05;

    /** Decoys follow the prior to this power, so that rare tokens are among them. */
    private static final double FLATTENING = 0.75;

    private final RandomGenerator random = new SplittableRandom(0);
    private final float[][] table;
    private final int[] pool = new int[POOL];

    /** The log odds that a token is real and not a decoy, before its neighbour is known. */
    private final float[] odds;

    private final float[] change;

    private NeighbourTable(float[] logPrior, int rank) {
        table = new float[logPrior.length][rank];
        odds = new float[logPrior.length];
        change = new float[rank];
        double total = IntStream.range(0, odds.length)
                .mapToDouble(id -> Math.exp(FLATTENING * logPrior[id]))
                .sum();
        double reached = 0;
        for (int id = 0; id < odds.length; id++) {
            double share = Math.exp(FLATTENING * logPrior[id]) / total;
            odds[id] = (float) (logPrior[id] - Math.log(DECOYS * share));
            Arrays.fill(pool, (int) (reached * POOL), (int) Math.min(POOL, (reached + share) * POOL), id);
            reached += share;
            for (int k = 0; k < rank; k++) {
                table[id][k] = (float) (0.5 * random.nextGaussian() / Math.sqrt(rank));
            }
        }
    }

    /** Returns [V, rank]. Under the prior, its entries have mean 0 and deviation 1. */
    static Array of(List<Datum> examples, float[] logPrior, int rank) {
        NeighbourTable fit = new NeighbourTable(logPrior, rank);
        fit.learn(examples);
        return fit.standardised(logPrior);
    }

    /** The neighbour numbered V stands for the ends of a sample. */
    private void learn(List<Datum> examples) {
        long tokens = 0;
        for (int i = 0; i < examples.size() && tokens < MOST_TOKENS; i++) {
            tokens += examples.get(i).size();
        }
        long budget = Math.min(MOST_TOKENS, MOST_PASSES * tokens);
        int end = table.length;
        float[][] before = new float[end + 1][change.length];
        float[][] after = new float[end + 1][change.length];
        for (int done = 0, next = 0; done < budget; next = (next + 1) % examples.size()) {
            int[] ids = examples.get(next).values(Part.ELEMENTS).indices();
            float rate = (float) (RATE * (budget - done) / budget);
            for (int i = 0; i < ids.length; i++) {
                contrast(ids[i], before[i == 0 ? end : ids[i - 1]], rate);
                contrast(ids[i], after[i == ids.length - 1 ? end : ids[i + 1]], rate);
            }
            done += ids.length;
        }
    }

    /** Takes a step of logistic regression, which tells a neighbour's real token from the decoys. */
    private void contrast(int real, float[] neighbour, float rate) {
        Arrays.fill(change, 0);
        for (int draw = 0; draw <= DECOYS; draw++) {
            int id = draw == 0 ? real : pool[random.nextInt(POOL)];
            double belief = 1 / (1 + Math.exp(-odds[id] - dot(table[id], neighbour)));
            float step = (float) (rate * ((draw == 0 ? 1 : 0) - belief));
            addScaled(change, table[id], step);
            addScaled(table[id], neighbour, step);
        }
        addScaled(neighbour, change, 1);
    }

    private Array standardised(float[] logPrior) {
        int rank = change.length;
        float[] mean = new float[rank];
        for (int id = 0; id < table.length; id++) {
            addScaled(mean, table[id], (float) Math.exp(logPrior[id]));
        }
        double variance = 0;
        for (int id = 0; id < table.length; id++) {
            addScaled(table[id], mean, -1);
            variance += Math.exp(logPrior[id]) * dot(table[id], table[id]) / rank;
        }
        Array result = Array.zeros(table.length, rank);
        for (int i = 0; i < result.length(); i++) {
            result.floats()[i] = (float) (table[i / rank][i % rank] / Math.sqrt(variance));
        }
        return result;
    }

    private static void addScaled(float[] sum, float[] vector, float scale) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += scale * vector[i];
        }
    }

    /** Four products are added before each joins the sum, which is the slow chain. */
    private static float dot(float[] a, float[] b) {
        float sum = 0;
        int i = 0;
        for (; i + 3 < a.length; i += 4) {
            sum += (a[i] * b[i] + a[i + 1] * b[i + 1]) + (a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3]);
        }
        for (; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
