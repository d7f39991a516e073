/** Scores that apply to every modality. */
@NullMarked
package dev.efm.sdk.metric;

import org.jspecify.annotations.NullMarked;
