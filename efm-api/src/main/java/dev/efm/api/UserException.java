package dev.efm.api;

/**
 * A mistake that the user can mend: a bad file, setting or request. Its message is shown as it is, with no stack trace,
 * so it says what was wrong, where (file and line, or key), and what to do.
 */
public final class UserException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Makes an error with a complete message. */
    public UserException(String message) {
        super(message);
    }

    /** Makes an error with a complete message, and a cause for {@code --debug} to show. */
    public UserException(String message, Throwable cause) {
        super(message, cause);
    }
}
