package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.runtime.Efm;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs a network. */
final class RunOptions {
    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Change a setting. 'efm plugins RECIPE' lists them.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--seed", paramLabel = "S", description = "The random seed (default: 0).")
    private @Nullable Long seed;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Worker threads (default: one for each core). Results do not depend on it.")
    private @Nullable Integer threads;

    @Option(names = "--engine", paramLabel = "NAME", description = "onnx (the default) or dl4j.")
    private @Nullable String engine;

    @Option(names = "--device", paramLabel = "NAME", description = "cpu (the default), cuda, cuda:N or auto.")
    private String device = "cpu";

    @Option(
            names = "--gpu-memory",
            paramLabel = "GIB",
            description = "The most GPU memory that a run of the network may take (default: all).")
    private @Nullable Double gpuMemory;

    @Option(
            names = "--gpu-batch-factor",
            paramLabel = "N",
            description = "How many CPU shards make one run on a GPU (default: 16).")
    private @Nullable Integer gpuBatchFactor;

    @Option(names = "--tf32", description = "Let a GPU round the operands of matrix products to TF32.")
    private boolean tf32;

    @Option(names = "--strict", description = "Stop at the first bad record, and do not skip it.")
    private boolean strict;

    Map<String, String> settings() {
        return settings;
    }

    Optional<Long> seed() {
        return Optional.ofNullable(seed);
    }

    boolean choosesThreads() {
        return threads != null;
    }

    boolean strict() {
        return strict;
    }

    void applyTo(Efm.Builder builder) {
        Optional.ofNullable(threads).ifPresent(builder::threads);
        Optional.ofNullable(engine).ifPresent(builder::engine);
        builder.device(device());
    }

    boolean mayFallBack() {
        return device().fallsBack();
    }

    private Device device() {
        Device chosen = Device.parse(device).withTf32(tf32);
        if (chosen.gpu().isEmpty() && (tf32 || gpuMemory != null || gpuBatchFactor != null)) {
            throw new UserException("--tf32, --gpu-memory and --gpu-batch-factor need --device cuda or auto");
        }
        if (gpuMemory != null) {
            chosen = chosen.withMemoryLimit((long) (gpuMemory * (1L << 30)));
        }
        return gpuBatchFactor == null ? chosen : chosen.withBatchFactor(gpuBatchFactor);
    }
}
