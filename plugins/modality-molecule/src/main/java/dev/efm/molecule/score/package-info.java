/** Scores of generated molecules against real ones. */
@NullMarked
package dev.efm.molecule.score;

import org.jspecify.annotations.NullMarked;
