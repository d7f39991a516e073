/** Internal: the {@code text} modality. */
@NullMarked
package dev.efm.text;

import org.jspecify.annotations.NullMarked;
