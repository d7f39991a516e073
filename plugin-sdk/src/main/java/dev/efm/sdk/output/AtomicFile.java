package dev.efm.sdk.output;

import dev.efm.api.UserException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;

/** Writes a file under a temporary name and renames it, so that a failure leaves the previous file whole. */
public final class AtomicFile {
    private AtomicFile() {}

    /** The bytes of a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes them, leaving the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /**
     * Checks, before any long work, that a file can be written.
     *
     * @throws UserException saying why not
     */
    public static void checkWritable(Path file) {
        if (Files.isDirectory(file)) {
            throw new UserException("cannot write " + file + ": it is a directory; name a file");
        }
        try {
            if (!isDevice(file)) {
                Files.delete(Files.createFile(temporary(file)));
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /**
     * Writes a file, replacing any that is there.
     *
     * @throws UserException if it cannot be written
     */
    public static void write(Path file, Content content) {
        try {
            if (isDevice(file)) {
                try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                    content.writeTo(out);
                }
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file, content);
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    private static void replace(Path file, Content content) throws IOException {
        Path temporary = temporary(file);
        try {
            try (FileChannel channel =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                content.writeTo(out);
                out.flush();
                channel.force(true);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    /** Renaming over a pipe or a device would destroy it. */
    private static boolean isDevice(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    }

    private static Path temporary(Path file) {
        return file.toAbsolutePath()
                .resolveSibling(
                        "." + file.getFileName() + "." + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
    }

    private static UserException failure(Path file, IOException cause) {
        String reason = String.valueOf(cause.getMessage());
        if (cause instanceof NoSuchFileException) {
            reason = "its directory does not exist";
        } else if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (cause instanceof FileSystemException system && system.getReason() != null) {
            reason = system.getReason();
        }
        return new UserException("cannot write " + file + ": " + reason, cause);
    }
}
