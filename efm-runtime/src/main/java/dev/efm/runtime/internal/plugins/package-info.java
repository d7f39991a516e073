/** Internal: finding plugins. */
@NullMarked
package dev.efm.runtime.internal.plugins;

import org.jspecify.annotations.NullMarked;
