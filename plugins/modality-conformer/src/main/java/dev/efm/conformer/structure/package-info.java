/** Molecules with all their atoms, stereochemistry and positions. All but {@link Conformer} is internal. */
@NullMarked
package dev.efm.conformer.structure;

import org.jspecify.annotations.NullMarked;
