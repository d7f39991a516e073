/** Internal: turning text into tokens and back. */
@NullMarked
package dev.efm.text.token;

import org.jspecify.annotations.NullMarked;
