package dev.efm.text.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.state.Datum;
import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NeighbourTableTest {
    private static final int TOKENS = 30;
    private static final int KINDS = 3;
    private static final int RANK = 6;

    @Test
    void tokensWithTheSameNeighboursLieTogether() {
        // Any token of kind k is followed by any of kind k + 1.
        RandomGenerator random = new SplittableRandom(1);
        List<Datum> examples = Stream.generate(() -> IntStream.range(0, 12)
                        .map(place -> place % KINDS + KINDS * random.nextInt(TOKENS / KINDS))
                        .toArray())
                .limit(500)
                .map(ids -> Datum.of(Array.ofIndices(ids, ids.length)))
                .toList();
        float[] logPrior = new float[TOKENS];
        Arrays.fill(logPrior, (float) -Math.log(TOKENS));

        float[] table = NeighbourTable.of(examples, logPrior, RANK).floats();

        for (int a = 0; a < TOKENS; a++) {
            for (int b = 0; b < TOKENS; b++) {
                double overlap = 0;
                for (int k = 0; k < RANK; k++) {
                    overlap += table[a * RANK + k] * table[b * RANK + k] / RANK;
                }
                // Three centred points of unit size at equal distances have the overlap −1/2.
                assertThat(overlap).isCloseTo(a % KINDS == b % KINDS ? 1 : -0.5, within(0.25));
            }
        }
    }
}
