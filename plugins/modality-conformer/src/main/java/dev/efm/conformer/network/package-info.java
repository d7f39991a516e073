/** Internal: the conformer networks and recipes. */
@NullMarked
package dev.efm.conformer.network;

import org.jspecify.annotations.NullMarked;
