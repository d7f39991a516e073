package dev.efm.cli;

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
    }
}
