package dev.efm.runtime.internal.training;

import dev.efm.api.state.Datum;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.objective.Corruption;
import dev.efm.runtime.internal.objective.Objective;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.wiring.Assembly;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is learned, apart from the data: a model and its teacher.
 *
 * @param teacherWeights the teacher's weights, under their names as inputs
 */
record Lesson(Assembly model, Graphs graphs, @Nullable Assembly teacher, Map<String, Array> teacherWeights) {
    Objective objective() {
        return new Objective(model, teacher);
    }

    Batches batches(List<Datum> examples, long seed, Workers workers) {
        Corruption corruption = new Corruption(model, graphs.byName().containsKey(Graphs.INSERTION));
        return new Batches(model, examples, corruption, seed, workers);
    }
}
