/**
 * The embedding API: {@link dev.efm.runtime.Efm} trains and opens models, and a {@link dev.efm.runtime.Model} samples.
 * Nothing here prints or exits. Packages under {@code dev.efm.runtime.internal} may change in any release.
 */
@NullMarked
package dev.efm.runtime;

import org.jspecify.annotations.NullMarked;
