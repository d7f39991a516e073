/** Internal: the {@code efm} command on a Spark cluster. Its interface is the command line. */
@NullMarked
package dev.efm.spark;

import org.jspecify.annotations.NullMarked;
