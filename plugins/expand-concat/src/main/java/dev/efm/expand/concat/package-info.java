/** Internal: the {@code concat} and {@code identity} expand operators. */
@NullMarked
package dev.efm.expand.concat;

import org.jspecify.annotations.NullMarked;
