package dev.efm.sdk.output;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The hidden files beside an output that hold it while it is written. Each bears the number of its process. */
final class Drafts {
    /** Leaves room in a name of 255 bytes, at four to a letter. */
    private static final int MOST_LETTERS = 50;

    private Drafts() {}

    /** Returns a name that no file has. */
    static Path fresh(Path file) {
        return file.toAbsolutePath()
                .resolveSibling(prefix(file) + ProcessHandle.current().pid() + "-"
                        + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
    }

    /** Deletes a file's drafts whose process passes a test, as far as it can. */
    static void delete(Path file, LongPredicate process) {
        Pattern draft = Pattern.compile(Pattern.quote(prefix(file)) + "(\\d{1,18})-\\p{XDigit}+\\.tmp");
        try (DirectoryStream<Path> siblings =
                Files.newDirectoryStream(file.toAbsolutePath().resolveSibling(""))) {
            for (Path sibling : siblings) {
                Matcher name = draft.matcher(String.valueOf(sibling.getFileName()));
                if (name.matches() && process.test(Long.parseLong(name.group(1)))) {
                    Files.deleteIfExists(sibling);
                }
            }
        } catch (IOException | DirectoryIteratorException ignored) {
            // A draft that stays costs only its space.
        }
    }

    private static String prefix(Path file) {
        StringBuilder prefix = new StringBuilder(".");
        String.valueOf(file.getFileName()).codePoints().limit(MOST_LETTERS).forEach(prefix::appendCodePoint);
        return prefix.append('.').toString();
    }
}
