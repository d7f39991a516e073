/** Internal: what the contracts are built from. */
@NullMarked
package dev.efm.testkit.internal;

import org.jspecify.annotations.NullMarked;
