/** The {@code molecule} modality: molecular graphs, grown atom by atom. */
@NullMarked
package dev.efm.molecule;

import org.jspecify.annotations.NullMarked;
