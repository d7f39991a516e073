/**
 * Internal: the transport maps. Formulas write a and b for a row's levels at s and t, and a′ and b′ for their rates.
 * With linear mixing and a clock that runs from 0 to 1, a = s, b = t and both rates are 1, as in the paper.
 */
@NullMarked
package dev.efm.flow.transport;

import org.jspecify.annotations.NullMarked;
