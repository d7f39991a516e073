package dev.efm.chemistry.io;

import dev.efm.chemistry.graph.MolecularGraph;
import org.openscience.cdk.interfaces.IAtomContainer;

/**
 * A molecule of a file, whose valences are sound.
 *
 * @param place its file and first line
 * @param molecule everything that the file says of it: title, data fields, stereochemistry, coordinates
 * @param graph its heavy atoms and their bonds
 */
public record Entry(String place, IAtomContainer molecule, MolecularGraph graph) {}
