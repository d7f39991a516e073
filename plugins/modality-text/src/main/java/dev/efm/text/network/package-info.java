/** Internal: the transformers that denoise tokens, and their recipes. */
@NullMarked
package dev.efm.text.network;

import org.jspecify.annotations.NullMarked;
