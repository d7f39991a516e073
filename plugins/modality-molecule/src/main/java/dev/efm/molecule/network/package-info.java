/** Internal: the networks for molecular graphs, and the recipes that use them. */
@NullMarked
package dev.efm.molecule.network;

import org.jspecify.annotations.NullMarked;
