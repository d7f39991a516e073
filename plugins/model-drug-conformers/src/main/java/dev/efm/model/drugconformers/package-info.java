/** Internal: the shipped model {@code drug-conformers}. */
@NullMarked
package dev.efm.model.drugconformers;

import org.jspecify.annotations.NullMarked;
