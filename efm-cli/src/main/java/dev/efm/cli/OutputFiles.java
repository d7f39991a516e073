package dev.efm.cli;

import dev.efm.sdk.output.AtomicFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes a command's output files. */
final class OutputFiles {
    private OutputFiles() {}

    /** Writes a file in full or not at all. Ctrl-C meanwhile leaves no temporary file. */
    static void write(Path file, AtomicFile.Content content) {
        Thread onInterrupt = new Thread(() -> AtomicFile.abandon(file));
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try {
            AtomicFile.write(file, content);
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(onInterrupt);
            } catch (IllegalStateException ignored) {
                // The JVM is shutting down, and the hook has started.
            }
        }
    }

    /** Returns whether a failure is that the reader of a pipe, such as head, has seen enough. */
    static boolean isClosedPipe(@Nullable Throwable failure) {
        return failure != null
                && failure.getClass() == IOException.class
                && String.valueOf(failure.getMessage()).matches("(?i)[^/]*\\bpipe\\b.*");
    }
}
