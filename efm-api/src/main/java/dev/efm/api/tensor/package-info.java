/**
 * The symbolic tensor API in which networks and losses are written once, for every engine.
 *
 * <p>A {@link dev.efm.api.tensor.Tensor} is an immutable node of a graph; nothing is computed when one is made. Shapes
 * are checked at once, so a mismatch throws at the line that causes it.
 */
@NullMarked
package dev.efm.api.tensor;

import org.jspecify.annotations.NullMarked;
