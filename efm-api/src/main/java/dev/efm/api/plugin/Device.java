package dev.efm.api.plugin;

import dev.efm.api.UserException;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Where networks run. Instances are immutable; each {@code with} method returns a copy, and bears only on a GPU. */
public final class Device {
    private static final int NO_GPU = -1;
    private static final int BATCH_FACTOR = 16;
    private static final int MOST_FACTOR = 1024;

    /** The processor. */
    public static final Device CPU = new Device(NO_GPU, false, 0, false, BATCH_FACTOR);

    /** The first GPU if the engine can use it, and otherwise the processor. */
    public static final Device AUTO = new Device(0, true, 0, false, BATCH_FACTOR);

    private final int index;
    private final boolean fallsBack;
    private final long memoryLimit;
    private final boolean tf32;
    private final int batchFactor;

    private Device(int index, boolean fallsBack, long memoryLimit, boolean tf32, int batchFactor) {
        this.index = index;
        this.fallsBack = fallsBack;
        this.memoryLimit = memoryLimit;
        this.tf32 = tf32;
        this.batchFactor = batchFactor;
    }

    /** Returns an NVIDIA GPU by its number, counted from 0. */
    public static Device cuda(int index) {
        if (index < 0) {
            throw new UserException("GPUs are numbered from 0, so there is no GPU " + index);
        }
        return new Device(index, false, 0, false, BATCH_FACTOR);
    }

    /** Reads {@code cpu}, {@code cuda}, {@code cuda:N} or {@code auto}. */
    public static Device parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        if (name.matches("cuda:[0-9]{1,4}")) {
            return cuda(Integer.parseInt(name.substring(name.indexOf(':') + 1)));
        }
        return switch (name) {
            case "cpu" -> CPU;
            case "cuda" -> cuda(0);
            case "auto" -> AUTO;
            default -> throw new UserException("a device is cpu, cuda, cuda:N or auto, not '" + text + "'");
        };
    }

    /** Limits the GPU memory that one run of a network may take. */
    public Device withMemoryLimit(long bytes) {
        if (bytes < 1) {
            throw new UserException("a limit on the GPU's memory must be more than 0");
        }
        return new Device(index, fallsBack, bytes, tf32, batchFactor);
    }

    /** Sets whether matrix products may round their operands to TF32, which keeps 10 bits. By default they may not. */
    public Device withTf32(boolean allowed) {
        return new Device(index, fallsBack, memoryLimit, allowed, batchFactor);
    }

    /** Sets how many of a processor's shards make one run on a GPU. The default is 16. */
    public Device withBatchFactor(int factor) {
        if (factor < 1 || factor > MOST_FACTOR) {
            throw new UserException("a GPU's batch factor must be from 1 to " + MOST_FACTOR + ", not " + factor);
        }
        return new Device(index, fallsBack, memoryLimit, tf32, factor);
    }

    /** Returns the number of the GPU, or nothing for the processor. */
    public OptionalInt gpu() {
        return index == NO_GPU ? OptionalInt.empty() : OptionalInt.of(index);
    }

    /** Returns whether the processor will do when the GPU cannot be used. */
    public boolean fallsBack() {
        return fallsBack;
    }

    /** Returns the memory limit in bytes, if there is one. */
    public OptionalLong memoryLimit() {
        return memoryLimit == 0 ? OptionalLong.empty() : OptionalLong.of(memoryLimit);
    }

    /** Returns whether TF32 is allowed. */
    public boolean allowsTf32() {
        return tf32;
    }

    /** Returns the size here of a batch that has this size on a processor. */
    public int batch(int onProcessor) {
        return index == NO_GPU ? onProcessor : Math.multiplyExact(onProcessor, batchFactor);
    }

    /** Returns {@code cpu} or {@code cuda:N}. */
    @Override
    public String toString() {
        return index == NO_GPU ? "cpu" : "cuda:" + index;
    }
}
