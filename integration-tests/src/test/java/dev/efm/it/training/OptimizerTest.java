package dev.efm.it.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.efm.api.plugin.Engine;
import dev.efm.api.settings.Settings;
import dev.efm.api.tensor.Parameter;
import dev.efm.api.tensor.Shape;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.training.Optimizer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The optimisers against steps worked out from their definitions. */
class OptimizerTest {
    private static final Parameter VECTOR = Parameter.filled(Shape.of(2), 1);

    /** Returns the weights, and then their average, after a step on each gradient of two examples. */
    private static List<float[]> after(Parameter parameter, String settings, float[]... gradients) {
        Map<String, Parameter> parameters = Map.of("w", parameter);
        Engine engine = new Catalog(OptimizerTest.class.getClassLoader(), List.of()).get(Kind.ENGINE, "onnx");
        try (Workers workers = new Workers(1);
                Optimizer optimizer = new Optimizer(
                        parameters,
                        Weights.initial(parameters, 0),
                        new Settings(Rig.settings(settings)),
                        engine,
                        workers)) {
            for (float[] gradient : gradients) {
                optimizer.step(Map.of("w", gradient), 2, 1);
            }
            return List.of(
                    optimizer.inputs().get("weight/w").floats(),
                    optimizer.average().get("w").floats());
        }
    }

    @Test
    void adamTakesBiasCorrectedStepsAndTheAverageFollows() {
        List<float[]> result =
                after(VECTOR, "train.rate=0.1 train.clip=0 train.ema=0.05", new float[] {2, -8}, new float[] {6, -8});
        double second = (0.09 * 1 + 0.1 * 3) / 0.19 / Math.sqrt((0.000999 * 1 + 0.001 * 9) / 0.001999);
        assertThat(result.get(0)).containsExactly(new float[] {(float) (0.9 - 0.1 * second), 1.2f}, within(1e-4f));
        assertThat(result.get(1)[1]).isCloseTo(0.05f * (0.05f + 0.95f * 1.1f) + 0.95f * 1.2f, within(1e-4f));
    }

    @Test
    void clippingMakesALargeGradientCountLikeOneOfTheLimit() {
        float[] clipped = after(VECTOR, "train.rate=0.1 train.clip=5", new float[] {2, 0}, new float[] {600, 800})
                .get(0);
        assertThat(clipped)
                .containsExactly(
                        after(VECTOR, "train.rate=0.1 train.clip=0", new float[] {2, 0}, new float[] {6, 8})
                                .get(0),
                        within(1e-6f));
    }

    @Test
    void aGradientThatIsNotFiniteChangesNothing() {
        assertThat(after(
                        VECTOR, "train.rate=0.1", new float[] {Float.NaN, 1}, new float[] {1, Float.POSITIVE_INFINITY}))
                .allSatisfy(weights -> assertThat(weights).containsExactly(1, 1));
    }

    @Test
    void weightDecayShrinksMatricesAlone() {
        String settings = "train.rate=0.1 train.weight-decay=0.5";
        assertThat(after(Parameter.filled(Shape.of(1, 2), 1), settings, new float[2])
                        .get(0))
                .containsExactly(0.95f, 0.95f);
        assertThat(after(VECTOR, settings, new float[2]).get(0)).containsExactly(1, 1);
    }

    @Test
    void muonStepsAboutEquallyFarAlongAStrongAndAWeakDirection() {
        Parameter matrix = new Parameter(Shape.of(3, 2), 0, 0, true);
        float[] step = after(
                        matrix, "train.optimizer=muon train.muon-rate=1 train.clip=0", new float[] {0, 50, -1, 0, 0, 0})
                .get(0);
        assertThat(step).containsExactly(new float[] {0, -0.95f, 0.95f, 0, 0, 0}, within(0.3f));
    }
}
