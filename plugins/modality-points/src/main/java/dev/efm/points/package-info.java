/** The {@code points} modality. {@link dev.efm.points.PointSet} is its public type; the rest is internal. */
@NullMarked
package dev.efm.points;

import org.jspecify.annotations.NullMarked;
