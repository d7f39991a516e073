/** Internal: the one trainer. */
@NullMarked
package dev.efm.runtime.internal.training;

import org.jspecify.annotations.NullMarked;
