/**
 * Data and the growing state, one type for every modality: n elements with a feature vector and a clock each, optional
 * features on their unordered pairs, and named conditions.
 */
@NullMarked
package dev.efm.api.state;

import org.jspecify.annotations.NullMarked;
