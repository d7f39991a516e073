/** Internal: the shipped model {@code lm1b}. */
@NullMarked
package dev.efm.model.lm1b;

import org.jspecify.annotations.NullMarked;
