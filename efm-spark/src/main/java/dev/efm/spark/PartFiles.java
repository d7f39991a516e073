package dev.efm.spark;

import dev.efm.api.UserException;
import java.io.IOException;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * An output directory in the making. Every attempt at a task writes a file of its own, and only the driver makes one of
 * them a part, so a task that is run twice doubles nothing. The directory takes its name when it is complete.
 */
final class PartFiles implements AutoCloseable {
    private final FileSystem system;
    private final Path target;
    private final Path staging;
    private final String extension;
    private int parts;

    PartFiles(String output, String extension, Configuration hadoop) {
        this.extension = extension;
        try {
            this.system = systemOf(new Path(output), hadoop);
            this.target = system.makeQualified(new Path(output));
            this.staging = new Path(target.getParent(), ".efm-" + UUID.randomUUID() + ".tmp");
            if (system.exists(target)) {
                throw new UserException(output + " exists; remove it, or choose another name");
            }
            if (!system.exists(target.getParent()) || !system.mkdirs(new Path(attempts()))) {
                throw new IOException("its parent is not a writable directory");
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new UserException("cannot write " + output + ": " + e.getMessage(), e);
        }
    }

    /** The local one is taken without its checksum files. */
    static FileSystem systemOf(Path path, Configuration hadoop) throws IOException {
        FileSystem system = path.getFileSystem(hadoop);
        return system instanceof LocalFileSystem local ? local.getRaw() : system;
    }

    /** Returns the directory that attempts write to. */
    String attempts() {
        return new Path(staging, "_attempts").toString();
    }

    void keep(String attempt) {
        Path part = new Path(staging, String.format(Locale.ROOT, "part-%06d.%s", parts++, extension));
        try {
            if (!system.exists(new Path(attempt))) {
                throw new UserException("the driver cannot see what an executor wrote in " + target.getParent()
                        + "; -o must be on a file system that all the machines share");
            }
            rename(new Path(attempt), part);
        } catch (IOException e) {
            throw new UserException("cannot write " + target + ": " + e.getMessage(), e);
        }
    }

    void commit() throws IOException {
        system.delete(new Path(attempts()), true);
        system.create(new Path(staging, "_SUCCESS")).close();
        rename(staging, target);
    }

    private void rename(Path from, Path to) throws IOException {
        if (system.exists(to) || !system.rename(from, to)) {
            throw new IOException("cannot rename " + from + " to " + to);
        }
    }

    @Override
    public void close() throws IOException {
        system.delete(staging, true);
    }
}
