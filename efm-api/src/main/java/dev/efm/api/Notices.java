package dev.efm.api;

/** Where a plugin reports what the user should know about an input. Plugins never print. */
public interface Notices {
    /** Hears nothing. */
    Notices IGNORE = new Notices() {
        @Override
        public void skipped(String place, String reason) {}

        @Override
        public void note(String message) {}
    };

    /**
     * Reports a record that was left out. A listener that wants no such records throws {@link UserException}.
     *
     * @param place the file and line, as {@code train.smi:17}
     * @param reason what is wrong with the record
     */
    void skipped(String place, String reason);

    /** Reports a fact about a whole input, such as that its stereochemistry is dropped. */
    void note(String message);
}
