/** Molecules as plain graphs: valence rules, rings, Kekulé forms and canonical numbering. */
@NullMarked
package dev.efm.chemistry.graph;

import org.jspecify.annotations.NullMarked;
