/** Internal: the metrics of generated text. */
@NullMarked
package dev.efm.text.score;

import org.jspecify.annotations.NullMarked;
