/** Internal: the interpolants, their insertion schedules and the time warp. */
@NullMarked
package dev.efm.flow.interpolant;

import org.jspecify.annotations.NullMarked;
