package dev.efm.expand.child;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Clock;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChildExpansionTest {
    private static final Space SPACE = Space.of(Channel.real(1), 8);

    /** Roots at 1 and 3. Elements 0 and 4 are children of the second, and 2 of the first. */
    private static final Datum FAMILY = Datum.of(Array.of(new float[] {41, 20, 21, 40, 42}, 5, 1))
            .withCondition(
                    Condition.PARENT, new Condition(Part.ELEMENTS, Array.ofIndices(new int[] {4, 0, 2, 0, 4}, 5)));

    private static final Interpolant.Course LINEAR = new Interpolant.Course() {
        @Override
        public Interpolant.Schedule schedule() {
            throw new UnsupportedOperationException();
        }

        @Override
        public double level(double local) {
            return local;
        }

        @Override
        public double levelRate(double local) {
            return 1;
        }

        @Override
        public double time(double warped) {
            return warped;
        }

        @Override
        public double scale() {
            return 2;
        }
    };

    private static Settings settings(String anchor) {
        return new Settings(Map.of("child.anchor", anchor, "child.root-end", "0.5", "child.spread", "1"));
    }

    private static State begun(ExpandOperator operator) {
        return operator.begin(State.start(SPACE, FAMILY), (part, rows) -> new float[] {-4, 8});
    }

    /** The second root runs from 8 to 40 by time 0.5, so at time 0.25 it is at 24. A draw of 6 is 3 deviations. */
    @ParameterizedTest
    @CsvSource({"current, 27", "initial, 11"})
    void trainingAndSamplingStartAChildAtTheSamePlace(String anchor, float expected) {
        ExpandOperator operator = new ChildExpansion().configured(settings(anchor), LINEAR);
        State halfway = begun(operator).moved(Map.of(Part.ELEMENTS, new float[] {8, 24}), 0.25);
        State grown = operator.expand(halfway, new int[] {0, 0, 1}, (part, rows) -> new float[] {6});
        assertThat(grown.values(Part.ELEMENTS)).containsExactly(expected, 8, 24);

        int[] present = {0, 1, 3};
        List<Clock> clocks = Arrays.stream(present)
                .mapToObj(element -> operator.clock(FAMILY, element, element == 0 ? 0.25 : 0, settings(anchor)))
                .toList();
        assertThat(grown.clocks())
                .isEqualTo(clocks)
                .containsExactly(new Clock(0.25, 1), new Clock(0, 0.5), new Clock(0, 0.5));
        Map<Part, float[]> start = operator.anchor(
                State.clean(SPACE, FAMILY, present, clocks, 0.9), Map.of(Part.ELEMENTS, new float[] {6, -4, 8}));
        assertThat(start.get(Part.ELEMENTS)).containsExactly(expected, -4, 8);
    }

    @Test
    void aSlotIsOpenWhileItsRootLacksChildren() {
        ExpandOperator operator = new ChildExpansion();
        State roots = begun(operator);
        assertThat(operator.openSlots(roots)).containsExactly(false, true, true);
        assertThat(operator.slotOf(roots, 4)).isEqualTo(2);
        assertThat(operator.insertionOrder(FAMILY, Settings.DEFAULTS, new SplittableRandom(1)))
                .containsExactlyInAnyOrder(0, 2, 4);

        State grown = operator.expand(roots, new int[] {0, 5, 1}, (part, rows) -> new float[rows]);
        assertThat(IntStream.range(0, grown.size()).map(grown::origin)).containsExactly(0, 1, 2, 3);
        assertThat(operator.openSlots(grown)).containsExactly(false, false, false, false, true);
    }

    @Test
    void dataWithoutParentsIsRefused() {
        assertThatThrownBy(() -> new ChildExpansion().openSlots(State.start(SPACE, Datum.empty(SPACE))))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("parent");
    }
}
