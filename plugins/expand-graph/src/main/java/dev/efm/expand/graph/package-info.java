/** Internal: the {@code graph} expand operator. */
@NullMarked
package dev.efm.expand.graph;

import org.jspecify.annotations.NullMarked;
