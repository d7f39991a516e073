package dev.efm.runtime.internal.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaussiansTest {
    /** The chances are the normal distribution's, in its body and on both sides of where the table ends. */
    @ParameterizedTest
    @CsvSource({"0, 0.5", "1, 0.158655", "2.5, 0.00620967", "3.2, 0.000687138", "3.5, 0.000232629", "4, 0.0000316712"})
    void wideRowsHaveNormalTails(double deviations, double chance) {
        float[] noise = Gaussians.draw(131, 30_521, 2, new SplittableRandom(1));
        double expected = chance * noise.length;

        for (int sign : new int[] {-1, 1}) {
            double beyond = IntStream.range(0, noise.length)
                    .filter(i -> sign * noise[i] > 2 * deviations)
                    .count();
            assertThat(beyond).isCloseTo(expected, within(4 * Math.sqrt(expected)));
        }
    }
}
