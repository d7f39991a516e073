/**
 * Reads text files as people save them, so that every modality accepts the same things and fails in the same words.
 *
 * <pre>{@code
 * try (TextInput input = TextInput.open(file, notices)) {
 *     Table table = Table.open(input);
 *     Tally tally = new Tally(input, "points");
 *     for (Row row = table.next(); row != null; row = table.next()) {
 *         Row current = row;
 *         tally.attempt(row.line(), () -> table.number(current, 0)).ifPresent(sink);
 *     }
 *     tally.finish();
 * }
 * }</pre>
 */
@NullMarked
package dev.efm.sdk.input;

import org.jspecify.annotations.NullMarked;
