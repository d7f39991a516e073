/** Pictures of molecules. None needs a display, and none loads before it is asked for. */
@NullMarked
package dev.efm.chemistry.drawing;

import org.jspecify.annotations.NullMarked;
