/** Molecules for the chemical modalities: the bridge between CDK's containers and plain graphs. */
@NullMarked
package dev.efm.chemistry;

import org.jspecify.annotations.NullMarked;
