/** Writes a model for other runtimes: ONNX graphs with their weights, a description, and test vectors. */
@NullMarked
package dev.efm.runtime.internal.export;

import org.jspecify.annotations.NullMarked;
