package dev.efm.runtime.internal.training;

import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes steps through a crew, and makes the mean of its workers' weights and moments the optimiser's own. */
final class Averaging implements Stepper {
    /**
     * AdamW and Muon take steps of a set length, so the mean of steps on different examples is shorter than a step on
     * all of them: by √W where noise dominates. Longer steps make up for that. More than √2 gains nothing on eight workers.
     */
    private static final double LONGER = Math.sqrt(2);

    private final Crew crew;
    private final Batches batches;
    private final Optimizer optimizer;
    private final Settings settings;
    private final ExampleCodec codec;

    Averaging(Crew crew, Lesson lesson, Map<String, String> description, Batches batches, Optimizer optimizer) {
        this.crew = crew;
        this.batches = batches;
        this.optimizer = optimizer;
        this.settings = lesson.model().settings();
        this.codec = new ExampleCodec(lesson.model().space());
        if (settings.get(TrainKeys.BATCH) < crew.size()) {
            throw new UserException("a batch of " + settings.get(TrainKeys.BATCH) + " cannot be shared among "
                    + crew.size() + " workers; raise train.batch, or lower --workers");
        }
        Map<String, Crew.Weight> weights = new TreeMap<>();
        lesson.teacherWeights()
                .forEach((name, array) -> weights.put(name, new Crew.Weight(array.floats(), array.shape())));
        Assembly teacher = lesson.teacher();
        crew.brief(new Crew.Briefing(
                settings.values(),
                description,
                teacher == null ? Map.of() : teacher.settings().values(),
                weights));
    }

    @Override
    public int stride() {
        return crew.localSteps();
    }

    @Override
    public List<Map<String, Double>> advance(long first, double[] rateFactors) {
        List<ByteArrayOutputStream> shares =
                Stream.generate(ByteArrayOutputStream::new).limit(crew.size()).toList();
        int parts = settings.get(TrainKeys.ACCUMULATE);
        for (long number = first * parts; number < (first + rateFactors.length) * parts; number++) {
            List<Datum> examples = batches.examples(number, settings.get(TrainKeys.BATCH));
            for (int i = 0; i < examples.size(); i++) {
                codec.write(examples.get(i), shares.get(i % shares.size()));
            }
        }
        double[] local = Arrays.stream(rateFactors)
                .map(factor -> crew.size() > 1 ? factor * LONGER : factor)
                .toArray();
        List<Crew.Task> tasks = IntStream.range(0, shares.size())
                .mapToObj(worker -> new Crew.Task(
                        new Share(worker, shares.size()),
                        first,
                        local,
                        shares.get(worker).toByteArray()))
                .toList();
        Crew.Result sum = crew.run(optimizer.snapshot(), tasks);
        optimizer.adopt(sum.end(), 1f / tasks.size());
        return sum.losses();
    }

    @Override
    public void close() {}
}
