/** Internal: the conformer modality. */
@NullMarked
package dev.efm.conformer;

import org.jspecify.annotations.NullMarked;
