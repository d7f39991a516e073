/**
 * Differentiation as a transform of tensor graphs. Results use the same operators as their sources, so every engine
 * runs them and they can be differentiated again.
 */
@NullMarked
package dev.efm.sdk.derivative;

import org.jspecify.annotations.NullMarked;
