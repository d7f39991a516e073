/** Internal: builds the object graph of one model from its settings. */
@NullMarked
package dev.efm.runtime.internal.wiring;

import org.jspecify.annotations.NullMarked;
