/** Internal: the shipped model {@code qm9-conformers}. */
@NullMarked
package dev.efm.model.qm9conformers;

import org.jspecify.annotations.NullMarked;
