/**
 * SMILES text. The writer spells a molecule as RDKit does, because ChemNet reads the text, so a published FCD holds only
 * for that spelling.
 */
@NullMarked
package dev.efm.chemistry.smiles;

import org.jspecify.annotations.NullMarked;
