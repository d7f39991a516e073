package dev.efm.runtime.internal.training;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Modality;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reports the samples that a model cannot express, by file and line. A sample does not carry its place, so the files are
 * read again with a sink that refuses those samples, and the modality reports them as it does any bad record.
 */
final class Refusals implements Notices {
    private final Map<Integer, String> pending;
    private final Notices notices;
    private int seen;
    private boolean isRefusing;

    /** Ends a reading that has nothing left to find. */
    private static final class Done extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private Refusals(Map<Integer, String> reasons, Notices notices) {
        this.pending = new TreeMap<>(reasons);
        this.notices = notices;
    }

    /** Reports reasons, each under the number of its sample among all that the files gave, counted from 0. */
    static void report(Map<Integer, String> reasons, Modality<?> modality, List<Path> files, Corpus.Request request) {
        Refusals refusals = new Refusals(reasons, request.notices());
        boolean canRereadAll = files.stream()
                .allMatch(file -> Files.isRegularFile(file) && !file.toString().equals("-"));
        if (canRereadAll && !reasons.isEmpty()) {
            try {
                files.forEach(file -> modality.read(file, request.settings(), refusals, sample -> refusals.next()));
            } catch (Done ignored) {
                // All are reported.
            }
        }
        refusals.pending.forEach(
                (index, reason) -> request.notices().skipped("usable record " + (index + 1) + " of " + files, reason));
    }

    private void next() {
        if (pending.isEmpty()) {
            throw new Done();
        }
        String reason = pending.remove(seen++);
        if (reason != null) {
            isRefusing = true;
            throw new UserException(reason);
        }
    }

    /** The first reading has reported all else. */
    @Override
    public void skipped(String place, String reason) {
        if (isRefusing) {
            isRefusing = false;
            notices.skipped(place, reason);
        }
    }

    @Override
    public void note(String message) {}
}
