/** Writing files so that a reader never sees half of one. */
@NullMarked
package dev.efm.sdk.output;

import org.jspecify.annotations.NullMarked;
