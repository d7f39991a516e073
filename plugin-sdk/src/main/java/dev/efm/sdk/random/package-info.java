/** Random draws that plugins and the runtime share. */
@NullMarked
package dev.efm.sdk.random;

import org.jspecify.annotations.NullMarked;
