/** Requests to the runtime, and its reports on them. */
@NullMarked
package dev.efm.runtime.job;

import org.jspecify.annotations.NullMarked;
