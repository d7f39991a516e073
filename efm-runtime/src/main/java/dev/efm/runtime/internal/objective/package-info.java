/** Internal: what training minimises, from the times that it draws to the graphs of its losses. */
@NullMarked
package dev.efm.runtime.internal.objective;

import org.jspecify.annotations.NullMarked;
