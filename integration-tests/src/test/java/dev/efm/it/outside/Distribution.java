package dev.efm.it.outside;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The zip that the build made, unpacked under a name with spaces. */
record Distribution(Path home) {
    static final boolean CUDA = !System.getProperty("efm.variant", "").isEmpty();

    static Distribution unpack(Path directory) throws IOException {
        String name = "efm" + System.getProperty("efm.variant", "") + "-" + Maven.VERSION;
        Path home = directory.resolve("unpacked here").resolve(name);
        Files.createDirectories(home.getParent());
        Path zip = Maven.CHECKOUT.resolve("efm-cli/target/" + name + ".zip");
        try (FileSystem archive = FileSystems.newFileSystem(zip, Map.of("enablePosixFileAttributes", true));
                Stream<Path> entries = Files.walk(archive.getPath(name))) {
            for (Path entry : entries.toList()) {
                Path file = Files.copy(entry, home.resolveSibling(entry.toString()));
                if (!Run.WINDOWS && Files.isRegularFile(file)) {
                    Files.setPosixFilePermissions(file, Files.getPosixFilePermissions(entry));
                }
            }
        }
        return new Distribution(home);
    }

    Path launcher() {
        return home.resolve(Run.WINDOWS ? "bin/efm.cmd" : "bin/efm");
    }

    List<Path> jars(String directory) throws IOException {
        try (Stream<Path> files = Files.list(home.resolve(directory))) {
            return files.sorted().toList();
        }
    }

    /** Runs a command with the start-up cache in a directory, or {@code off}. */
    Run run(Path directory, Object cache, String command) {
        return run(launcher(), directory, Map.of("EFM_CACHE", cache.toString()), command);
    }

    static Run run(Path launcher, Path directory, Map<String, String> variables, String command) {
        return Run.of(
                directory,
                variables,
                Stream.concat(Stream.of(launcher.toString()), Run.words(command).stream())
                        .toList());
    }
}
