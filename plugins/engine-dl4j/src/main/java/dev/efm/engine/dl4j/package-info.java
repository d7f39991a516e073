/** The {@code dl4j} engine: tensor graphs run, and differentiated, by SameDiff. */
@NullMarked
package dev.efm.engine.dl4j;

import org.jspecify.annotations.NullMarked;
