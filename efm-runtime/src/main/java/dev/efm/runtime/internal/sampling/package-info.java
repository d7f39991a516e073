/** Internal: the sampler, and the log-density. */
@NullMarked
package dev.efm.runtime.internal.sampling;

import org.jspecify.annotations.NullMarked;
