/** Internal: threads and random streams, arranged so that results do not depend on the number of threads. */
@NullMarked
package dev.efm.runtime.internal.parallel;

import org.jspecify.annotations.NullMarked;
