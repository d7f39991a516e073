/** Internal: the metrics of conformer ensembles. */
@NullMarked
package dev.efm.conformer.score;

import org.jspecify.annotations.NullMarked;
