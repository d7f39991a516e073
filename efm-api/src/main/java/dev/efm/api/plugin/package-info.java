/**
 * The extension points. Each step of an expanding flow map, from time s to time t, is
 *
 * <pre>
 * counts = InsertionHead(state, s, t)       how many elements join, and where
 * state  = ExpandOperator(state, counts)    place them, as noise, with their clocks at zero
 * state  = TransportMap(state, s, t)        move every element along its own clock
 * </pre>
 *
 * <p>An implementation is a public class with a public constructor that takes nothing, listed in
 * {@code META-INF/services} under its extension point. It holds no mutable state and is called from many threads.
 */
@NullMarked
package dev.efm.api.plugin;

import org.jspecify.annotations.NullMarked;
