/** Internal: what a network is told about a molecule. */
@NullMarked
package dev.efm.conformer.feature;

import org.jspecify.annotations.NullMarked;
