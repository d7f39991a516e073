/** Internal: the {@code efm} command. Results go to standard output, and progress and messages to standard error. */
@NullMarked
package dev.efm.cli;

import org.jspecify.annotations.NullMarked;
