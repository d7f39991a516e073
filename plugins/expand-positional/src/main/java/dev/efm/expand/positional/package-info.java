/** Internal: the {@code positional} expand operator. */
@NullMarked
package dev.efm.expand.positional;

import org.jspecify.annotations.NullMarked;
