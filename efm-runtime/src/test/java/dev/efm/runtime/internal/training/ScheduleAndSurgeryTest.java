package dev.efm.runtime.internal.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.objective.Term;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScheduleAndSurgeryTest {
    private static float[] combine(boolean surgery, float[] diagonal, float[] consistency) {
        Totals totals = new Totals(surgery);
        totals.add(Term.DIAGONAL, Map.of("gradient/weight/w", Array.of(diagonal, 2)));
        totals.add(Term.CONSISTENCY, Map.of("gradient/weight/w", Array.of(consistency, 2)));
        return totals.gradient().get("w");
    }

    @Test
    void surgeryRemovesOnlyWhatOpposesTheDiagonal() {
        assertThat(combine(true, new float[] {2, 0}, new float[] {-1, 3})).containsExactly(2, 3);
        assertThat(combine(true, new float[] {2, 0}, new float[] {1, 3})).containsExactly(3, 3);
        assertThat(combine(false, new float[] {2, 0}, new float[] {-1, 3})).containsExactly(1, 3);
    }

    @Test
    void theCosineScheduleWarmsUpAndFitsWhicheverBudgetIsNearer() {
        Budget budget = new Budget(1000, 60, 10, true, 0.1);
        assertThat(budget.rateFactor(0, 0)).isCloseTo(0.1, within(1e-12));
        assertThat(budget.rateFactor(500, 1)).isCloseTo(0.55, within(1e-12));
        assertThat(budget.rateFactor(20, 30)).isCloseTo(0.55, within(1e-12));
        assertThat(budget.rateFactor(20, 90)).isCloseTo(0.1, within(1e-12));
        assertThat(new Budget(1000, 0, 10, false, 0.1).rateFactor(999, 1e6)).isEqualTo(1);
    }
}
