/** Internal: the runtime's own settings, and how layers of settings become those of a run. */
@NullMarked
package dev.efm.runtime.internal.settings;

import org.jspecify.annotations.NullMarked;
