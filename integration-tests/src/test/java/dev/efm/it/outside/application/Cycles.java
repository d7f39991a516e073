package dev.efm.it.outside.application;

import dev.efm.api.network.Network;
import dev.efm.api.network.Outputs;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Tensor;
import dev.efm.it.rig.ToyModality;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import dev.efm.sdk.layer.Layers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Prints its resident kilobytes after warming up, after 1,000 models were used and closed, and with 100 left open. */
public final class Cycles {
    private static final int WIDTH = 256;
    private static final Path FILE = Path.of("cycles.efm");

    private Cycles() {}

    public static void main(String[] arguments) throws IOException {
        Network network = (scope, batch) -> {
            Map<Part, Tensor> rows = new EnumMap<>(Part.class);
            batch.fields().forEach((part, field) -> {
                Tensor wide =
                        Layers.outer(scope.in("in"), field.values(), WIDTH, 1).tanh();
                rows.put(part, Layers.linear(scope.in("middle"), wide, WIDTH).slice(-1, 0, 2));
            });
            return new Outputs(rows, batch.from(), batch.field(Part.ELEMENTS).from());
        };
        Datum edge = Datum.of(Array.ofIndices(new int[] {0, 1}, 2), Array.ofIndices(new int[] {1}, 1));
        Efm.Builder builder = Efm.builder()
                .threads(1)
                .plugin(new ToyModality(Space.of(Channel.classes(2), Channel.classes(2), 3), network, List.of(edge)));
        try (Efm efm = builder.build()) {
            efm.train(Training.of("toy", FILE).set("train.steps", 1).set("train.batch", 2), new TrainingListener() {});
        }

        for (int cycles : new int[] {100, 1000}) {
            for (int i = 0; i < cycles; i++) {
                try (Efm efm = builder.build()) {
                    use(efm).close();
                }
                // The JVM frees its own records of class loaders and buffers only when it collects them.
                if (i % 100 == 99) {
                    System.gc();
                }
            }
            printResident();
        }
        try (Efm efm = builder.build()) {
            List<Model<?>> open =
                    Stream.<Model<?>>generate(() -> use(efm)).limit(100).toList();
            printResident();
            open.forEach(Model::close);
        }
    }

    private static Model<Datum> use(Efm efm) {
        Model<Datum> model = efm.open(FILE.toString(), Datum.class);
        if (model.sample(Sampling.of(1).withSteps(1)).toList().size() != 1) {
            throw new IllegalStateException("no sample");
        }
        return model;
    }

    private static void printResident() throws IOException {
        System.gc();
        Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .forEach(line -> System.out.println(line.replaceAll("\\D", "")));
    }
}
