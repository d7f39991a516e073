package dev.efm.expand.positional;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PositionalTest {
    private static final Space SPACE = Space.of(Channel.classes(6), 10);
    private static final Datum SIX = Datum.of(Array.ofIndices(new int[] {0, 1, 2, 3, 4, 5}, 6));

    private final Positional operator = new Positional();

    private static State present(Datum datum, int... elements) {
        return State.clean(SPACE, datum, elements, Collections.nCopies(elements.length, new Clock(0, 1)), 0.5);
    }

    @Test
    void theGapsOfTheAbsentElementsPutEverySubsequenceBackInItsPlaces() {
        for (int subset = 0; subset < 64; subset++) {
            BitSet kept = BitSet.valueOf(new long[] {subset});
            State partial = present(SIX, kept.stream().toArray());
            int[] counts = new int[partial.size() + 1];
            IntStream.range(0, 6).filter(i -> !kept.get(i)).forEach(i -> counts[operator.slotOf(partial, i)]++);

            State whole = operator.expand(partial, counts, (part, rows) -> new float[rows * 6]);

            assertThat(whole.size()).isEqualTo(6);
            for (int i = 0; i < 6; i++) {
                assertThat(whole.values(Part.ELEMENTS)[i * 6 + i]).isEqualTo(kept.get(i) ? 1 : 0);
                assertThat(whole.clocks().get(i).start()).isEqualTo(kept.get(i) ? 0 : 0.5);
            }
        }
    }

    @Test
    void aTemplateStaysOpenOnlyWithinItsBlankAsThatGrows() {
        Datum template = SIX.withGiven(i -> true).withClosedGaps(gap -> gap != 2);

        State grown = operator.expand(
                State.start(SPACE, template), new int[] {0, 0, 2, 0, 0, 0, 0}, (part, rows) -> new float[rows * 6]);

        assertThat(operator.openSlots(grown))
                .containsExactly(false, false, true, true, true, false, false, false, false);
    }

    @Test
    void everyOrderOfTheFreeElementsIsEquallyLikely() {
        RandomGenerator random = new SplittableRandom(1);
        Datum half = SIX.withGiven(i -> i % 2 == 0);

        Map<String, Long> orders = Stream.generate(
                        () -> Arrays.toString(operator.insertionOrder(half, Settings.DEFAULTS, random)))
                .limit(6000)
                .collect(Collectors.groupingBy(order -> order, Collectors.counting()));

        assertThat(orders).hasSize(6).containsKey("[5, 1, 3]");
        assertThat(orders.values()).allMatch(count -> Math.abs(count - 1000) < 100);
    }
}
