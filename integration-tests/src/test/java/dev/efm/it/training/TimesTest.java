package dev.efm.it.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.network.Field;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.it.rig.Rig;
import dev.efm.it.rig.ToyModality;
import dev.efm.runtime.internal.objective.Corruption;
import dev.efm.runtime.internal.objective.Row;
import dev.efm.runtime.internal.objective.Term;
import dev.efm.runtime.internal.objective.Times;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.training.Batches;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The laws of the times that training draws. */
class TimesTest {
    private static final int COUNT = 4000;

    private static Rig rig(String settings) {
        return Rig.of(
                new ToyModality(
                        Space.of(Channel.real(1), 4),
                        (scope, batch) -> {
                            Field field = batch.field(Part.ELEMENTS);
                            return new Outputs(Map.of(Part.ELEMENTS, field.values()), batch.from(), field.from());
                        },
                        List.of()),
                settings);
    }

    private static List<Row> rows(String settings, long step) {
        Assembly model = rig(settings).model();
        try (Workers workers = new Workers(1)) {
            return new Batches(model, List.of(Datum.of(Array.zeros(4, 1))), new Corruption(model, false), 0, workers)
                    .draw(0, COUNT, step);
        }
    }

    private static double[] jumps(String settings, long step) {
        return rows("expand=identity objective=semigroup " + settings, step).stream()
                .filter(row -> row.term() == Term.CONSISTENCY)
                .mapToDouble(row -> row.times().to() - row.times().from())
                .toArray();
    }

    @Test
    void antitheticTimesCoverEveryStratumOnce() {
        double[] times = rows("expand=identity time.floor=1e-9", 0).stream()
                .mapToDouble(row -> row.times().from())
                .sorted()
                .toArray();
        IntStream.range(0, COUNT).forEach(i -> assertThat(times[i] * COUNT).isCloseTo(i + 0.5, within(0.501)));
    }

    @Test
    void jumpsHaveTheirStatedShareAndMeanLength() {
        assertThat(jumps("", 0)).hasSize(COUNT / 4);
        assertThat(Arrays.stream(jumps("", 0)).average().orElseThrow()).isCloseTo(1.0 / 3, within(0.025));
        assertThat(Arrays.stream(jumps("time.pairs=uniform-difference", 0))
                        .average()
                        .orElseThrow())
                .isCloseTo(0.5, within(0.025));
        assertThat(Arrays.stream(jumps("time.boundary=0.2", 0))
                        .filter(length -> length == 1)
                        .count())
                .isCloseTo(COUNT / 20, within(40L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"time.grid=0", "time.grid=32"})
    void theWarmUpHasNoJumpsAndThenTheirRangeGrows(String grid) {
        String settings = grid + " objective.warmup=100 objective.anneal=299 time.boundary=0.1";
        assertThat(jumps(settings, 99)).isEmpty();
        assertThat(Arrays.stream(jumps(settings, 149)).max().orElseThrow()).isBetween(0.2, 0.2501);
        assertThat(Arrays.stream(jumps(settings, 299)).max().orElseThrow()).isEqualTo(1);
    }

    @Test
    void onGridsEveryElementWasInsertedAtTheStartOfAStepInItsOrder() {
        for (Row row : rows("time.grid=16 objective=semigroup", 0)) {
            Times times = row.times();
            assertThat(row.state().clocks().stream().map(Clock::start).toList())
                    .isSorted()
                    .allSatisfy(start -> {
                        assertThat(start * times.grid()).isCloseTo(Math.rint(start * times.grid()), within(1e-9));
                        assertThat(start).isLessThanOrEqualTo(times.start());
                    });
            assertThat(List.of(times.start(), times.from(), times.to(), times.end()))
                    .isSorted();
        }
    }
}
