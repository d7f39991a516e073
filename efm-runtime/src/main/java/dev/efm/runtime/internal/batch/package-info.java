/** Internal: the two sides of a graph's inputs, symbolic and concrete. */
@NullMarked
package dev.efm.runtime.internal.batch;

import org.jspecify.annotations.NullMarked;
