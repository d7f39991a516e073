/** What every part of EFM shares. The extension points are in {@link dev.efm.api.plugin}. */
@NullMarked
package dev.efm.api;

import org.jspecify.annotations.NullMarked;
