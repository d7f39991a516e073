package dev.efm.api.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.tensor.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StateTest {
    private static final Space GRAPHS = Space.of(Channel.classes(2), Channel.real(1), 4);
    private static final Datum TRIANGLE =
            Datum.of(Array.ofIndices(new int[] {0, 1, 1}, 3), Array.of(new float[] {10, 20, 30}, 3, 1));

    private static Prior filled(Space space, float value) {
        return (part, rows) -> {
            float[] noise = new float[rows * space.channel(part).width()];
            Arrays.fill(noise, value);
            return noise;
        };
    }

    @Test
    void aPromptStartsWithItsGivenElementsCleanAndFinished() {
        State state = State.start(GRAPHS, TRIANGLE.withGiven(i -> i != 1));
        assertThat(state.values(Part.ELEMENTS)).containsExactly(1, 0, 0, 1);
        assertThat(state.values(Part.PAIRS)).containsExactly(20);
        assertThat(state.clocks()).allMatch(clock -> clock.local(0) == 1 && clock.rate(0) == 0);
    }

    @Test
    void anInsertionCopiesOldRowsAndSeedsEveryPairThatTouchesANewElement() {
        State start = State.start(GRAPHS, TRIANGLE.withGiven(i -> true));
        State later = start.moved(
                Map.of(Part.ELEMENTS, start.values(Part.ELEMENTS), Part.PAIRS, start.values(Part.PAIRS)), 0.25);
        State grown = later.insert(Placement.of(new int[] {0, Placement.NEW, 1, 2}), filled(GRAPHS, 7));
        assertThat(grown.values(Part.ELEMENTS)).containsExactly(1, 0, 7, 7, 0, 1, 0, 1);
        assertThat(grown.values(Part.PAIRS)).containsExactly(7, 10, 7, 20, 7, 30);
        assertThat(grown.clocks().get(1)).isEqualTo(new Clock(0.25, 1));
        assertThat(grown.clocks().get(1).local(0.625)).isEqualTo(0.5);
    }

    @Test
    void aPlacementMayNeitherDropAnElementNorPassTheLimit() {
        State state = State.start(GRAPHS, TRIANGLE.withGiven(i -> true));
        assertThatThrownBy(() -> state.insert(Placement.of(new int[] {0, 0, 2}), filled(GRAPHS, 0)))
                .hasMessageContaining("once");
        assertThatThrownBy(() -> state.insert(Placement.append(3, 2), filled(GRAPHS, 0)))
                .hasMessageContaining("limit of 4");
    }

    @Test
    void aPlannedElementBringsItsConditionsWhenItIsInserted() {
        Datum plan = TRIANGLE.withCondition(
                        "kind", new Condition(Part.ELEMENTS, Array.ofIndices(new int[] {5, 6, 7}, 3)))
                .withCondition("bond", new Condition(Part.PAIRS, Array.of(new float[] {1, 2, 3}, 3, 1)));
        int[] fresh = {Placement.NEW, Placement.NEW, Placement.NEW};
        State state = State.start(GRAPHS, plan)
                .insert(new Placement(fresh, new int[] {2, 1, Placement.NEW}), filled(GRAPHS, 0));
        assertThat(state.condition("kind").rows().indices()).containsExactly(7, 6, 0);
        assertThat(state.round().conditions().get("bond").rows().floats()).containsExactly(3, 0, 0);
    }

    @Test
    void aTemplateStaysClosedOutsideItsBlanksAsItGrows() {
        Space text = Space.of(Channel.classes(2), 8);
        Datum template = Datum.of(Array.ofIndices(new int[] {0, 1}, 2))
                .withGiven(i -> true)
                .withClosedGaps(gap -> gap != 1);
        State state = State.start(text, template);
        assertThat(state.openGaps()).containsExactly(false, true, false);
        assertThat(state.insert(Placement.of(new int[] {0, Placement.NEW, 1}), filled(text, 0))
                        .openGaps())
                .containsExactly(false, true, true, false);
    }

    @Test
    void aClockThatFinishesEarlyStandsStillAfterwards() {
        Clock heavy = new Clock(0, 0.5);
        assertThat(List.of(heavy.local(0.25), heavy.rate(0.25), heavy.local(0.75), heavy.rate(0.75)))
                .containsExactly(0.5, 2.0, 1.0, 0.0);
    }
}
