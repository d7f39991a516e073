/** Typed settings, as plugins declare and read them. */
@NullMarked
package dev.efm.api.settings;

import org.jspecify.annotations.NullMarked;
