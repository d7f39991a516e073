/** Internal: model files and checkpoints. */
@NullMarked
package dev.efm.runtime.internal.archive;

import org.jspecify.annotations.NullMarked;
