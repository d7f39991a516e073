/** Files of molecules: SMILES lists, tables, and SDF. */
@NullMarked
package dev.efm.chemistry.io;

import org.jspecify.annotations.NullMarked;
