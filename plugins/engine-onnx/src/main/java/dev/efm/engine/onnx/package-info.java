/** The {@code onnx} engine: tensor graphs written as ONNX models and run by ONNX Runtime. */
@NullMarked
package dev.efm.engine.onnx;

import org.jspecify.annotations.NullMarked;
