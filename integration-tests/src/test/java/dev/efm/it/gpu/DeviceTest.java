package dev.efm.it.gpu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.plugin.Device;
import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Graph;
import dev.efm.api.tensor.Program;
import dev.efm.engine.onnx.OnnxEngine;
import dev.efm.it.rig.Cli;
import dev.efm.it.rig.Rig;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import dev.efm.runtime.job.Sampling;
import dev.efm.runtime.job.Training;
import dev.efm.runtime.job.TrainingListener;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the runtime does about devices, with an engine that says it is on a GPU and computes on the processor. */
class DeviceTest {
    @TempDir
    Path directory;

    /** Keeps the most states that it saw in one run. */
    private record Pretender(Device device, AtomicInteger largest) implements Engine {
        private static final Engine REAL = new OnnxEngine();

        @Override
        public String name() {
            return "pretender";
        }

        @Override
        public String description() {
            return "Counts.";
        }

        @Override
        public Engine on(Device gpu) {
            return new Pretender(gpu, largest);
        }

        @Override
        public Program compile(Graph graph, Map<String, Array> constants) {
            return counting(REAL.compile(graph, constants));
        }

        @Override
        public Program differentiate(Graph graph, String loss, Set<String> variables, Map<String, Array> constants) {
            return counting(REAL.differentiate(graph, loss, variables, constants));
        }

        private Program counting(Program program) {
            return new Program() {
                @Override
                public Set<String> inputs() {
                    return program.inputs();
                }

                @Override
                public Map<String, Array> run(Map<String, Array> inputs) {
                    largest.accumulateAndGet(
                            inputs.getOrDefault("elements/mask", Array.zeros(0)).extent(0), Math::max);
                    return program.run(inputs);
                }

                @Override
                public void close() {
                    program.close();
                }
            };
        }
    }

    @ParameterizedTest
    @CsvSource({"cpu, 4, 'pretender, '", "cuda:1, 12, pretender on cuda:1", "auto, 12, pretender on cuda:0"})
    void aGpuTakesLargerRunsAndIsRecorded(String name, int expected, String machine) {
        AtomicInteger largest = new AtomicInteger();
        Path file = directory.resolve("m.efm");
        try (Efm efm = Efm.builder()
                .plugin(new Pretender(Device.CPU, largest))
                .engine("pretender")
                .device(Device.parse(name).withBatchFactor(3))
                .build()) {
            Training job = Training.of("points", file);
            Rig.settings("train.steps=1 train.batch=96 train.shard=4 train.validation=0 network.layers=0")
                    .forEach(job::set);
            efm.train(job, new TrainingListener() {});
            assertThat(largest.getAndSet(0)).isBetween(expected - 2, expected);

            try (Model<?> model = efm.open(file.toString(), Rig.settings("sample.shard=4 sample.batch=8"))) {
                assertThat(model.sample(Sampling.of(1000).withSteps(1))
                                .limit(24)
                                .toList())
                        .hasSize(24);
                assertThat(largest).hasValue(expected);
                assertThat(model.info().stages().get(0).machine()).startsWith(machine);
                assertThat(model.info().settings()).containsEntry("train.shard", "4");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--device gpu, 'cpu, cuda, cuda:N or auto'",
        "--device cuda:-1, 'cpu, cuda, cuda:N or auto'",
        "--device cuda --engine dl4j, the engine dl4j runs only on the CPU",
        "--tf32, need --device cuda or auto",
        "--device cuda --gpu-memory 0, more than 0",
        "--device cuda --gpu-memory NaN, more than 0",
        "--device auto --gpu-batch-factor 0, from 1 to 1024",
    })
    void aBadRequestIsRefused(String options, String cause) {
        Cli.run(directory, "sample qm9 " + options).refuses(cause);
    }
}
