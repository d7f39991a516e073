/** Internal: writing conformers. */
@NullMarked
package dev.efm.conformer.file;

import org.jspecify.annotations.NullMarked;
