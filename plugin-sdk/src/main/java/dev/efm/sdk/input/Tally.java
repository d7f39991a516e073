package dev.efm.sdk.input;

import dev.efm.api.UserException;
import java.util.Optional;
import java.util.function.Supplier;

/** Counts the records of one input, reports the bad ones, and refuses an input that is mostly unreadable. */
public final class Tally {
    /** So many failures, with no success, show that the rest is not worth reading. */
    private static final int HOPELESS = 1000;

    private final TextInput input;
    private final String what;
    private long accepted;
    private long rejected;
    private long unreadable;
    private String firstUnreadable = "";
    private String firstRejected = "";

    /**
     * Starts counting.
     *
     * @param what the records in the plural, as {@code molecules}
     */
    public Tally(TextInput input, String what) {
        this.input = input;
        this.what = what;
    }

    /** Counts what a parser returns, or skips the record with the message of the {@link UserException} it throws. */
    public <T> Optional<T> attempt(int line, Supplier<T> parser) {
        T value;
        try {
            value = parser.get();
        } catch (UserException e) {
            skip(line, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
        accept();
        return Optional.of(value);
    }

    /** Counts a good record. */
    public void accept() {
        accepted++;
    }

    /** Reports a record that could not be read. */
    public void skip(int line, String reason) {
        if (unreadable++ == 0) {
            firstUnreadable = "line " + line + ": " + reason;
        }
        input.notices().skipped(input.place(line), reason);
        if (unreadable == HOPELESS && accepted + rejected == 0) {
            finish();
        }
    }

    /** Reports a record that was read but is unfit, which casts no doubt on the file's format. */
    public void reject(int line, String reason) {
        if (rejected++ == 0) {
            firstRejected = "line " + line + ": " + reason;
        }
        input.notices().skipped(input.place(line), reason);
    }

    /** Throws {@link UserException} if no record was good, or more than half could not be read. */
    public void finish() {
        if (unreadable > accepted + rejected) {
            throw new UserException(input.name() + " does not look like a file of " + what + ": " + unreadable + " of "
                    + (unreadable + accepted + rejected) + " records cannot be read (" + firstUnreadable + ")");
        }
        if (accepted == 0) {
            throw new UserException(input.name() + " holds no "
                    + (rejected == 0 ? what : "usable " + what + " (" + firstRejected + ")"));
        }
    }
}
