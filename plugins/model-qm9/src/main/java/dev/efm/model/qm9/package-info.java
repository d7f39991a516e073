/** Internal: the shipped model {@code qm9}. */
@NullMarked
package dev.efm.model.qm9;

import org.jspecify.annotations.NullMarked;
