package dev.efm.sdk.output;

import dev.efm.api.Internal;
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

/** Writes a file under a temporary name and renames it, so that a failure leaves the previous file whole. */
@Internal
public final class AtomicFile {
    private AtomicFile() {}

    /** The bytes of a file. */
    @FunctionalInterface
    public interface Content {
        /** Writes them, leaving the stream open. */
        void writeTo(OutputStream out) throws IOException;
    }

    /**
     * Checks, before any long work, that a file can be written. Temporary files that killed writers left beside it are
     * deleted.
     *
     * @throws UserException saying why not
     */
    public static void checkWritable(Path file) {
        if (Files.isDirectory(file)) {
            throw new UserException("cannot write " + file + ": it is a directory; name a file");
        }
        if (Files.exists(file) && !Files.isWritable(file)) {
            throw new UserException("cannot write " + file + ": it is read-only");
        }
        try {
            if (!isDevice(file)) {
                Drafts.delete(target(file), writer -> ProcessHandle.of(writer).isEmpty());
                Path probe = Files.createFile(Drafts.fresh(target(file)));
                try {
                    // A full disk still takes an empty file.
                    Files.write(probe, new byte[1]);
                } finally {
                    Files.delete(probe);
                }
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /**
     * Writes a file, replacing any that is there and keeping its permissions.
     *
     * @throws UserException if it cannot be written
     */
    public static void write(Path file, Content content) {
        try {
            if (isDevice(file)) {
                try (OutputStream out =
                        new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.APPEND))) {
                    content.writeTo(out);
                }
            } else {
                replace(target(file), content);
            }
        } catch (IOException e) {
            throw failure(file, e);
        }
    }

    /** Deletes what this process has written so far towards a file. It is meant for a shutdown hook. */
    public static void abandon(Path file) {
        Drafts.delete(target(file), writer -> writer == ProcessHandle.current().pid());
    }

    /** Returns whether a name is that of a pipe, a device or an open stream. Renaming over one would destroy it. */
    public static boolean isDevice(Path file) {
        return file.toString().matches("/dev/(stdout|stderr|fd/\\d+)")
                || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
    }

    private static void replace(Path file, Content content) throws IOException {
        Path draft = Drafts.fresh(file);
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                copyPermissions(file, draft);
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
                content.writeTo(out);
                out.flush();
                channel.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static void copyPermissions(Path from, Path to) {
        try {
            Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
        } catch (IOException | UnsupportedOperationException ignored) {
            // There is no earlier file, or its file system has no such permissions.
        }
    }

    /** Returns the file that a link leads to, so that the link stays one. */
    private static Path target(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException absent) {
            return file;
        }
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
