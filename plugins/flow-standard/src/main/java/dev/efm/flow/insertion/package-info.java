/** Internal: the insertion heads. */
@NullMarked
package dev.efm.flow.insertion;

import org.jspecify.annotations.NullMarked;
