package dev.efm.conformer.structure;

import dev.efm.api.Internal;
import dev.efm.api.UserException;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.smiles.SmilesReader;
import dev.efm.sdk.input.Line;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.openscience.cdk.interfaces.IAtomContainer;

/**
 * A molecule with all its hydrogens, the stereochemistry that is asked of it and, if it has them, positions in
 * ångströms. Atoms keep the order of the input, and hydrogens that were implicit follow. It is immutable.
 */
public final class Conformer implements Serializable {
    private static final long serialVersionUID = 1;

    private final Label label;
    private final Molecule molecule;
    private final Stereo stereo;
    private final float[] xyz;

    /**
     * What a record says besides its structure.
     *
     * @param place its file and line, or nothing
     * @param fields the name and then the text of each data field
     * @param isFlat whether it had the coordinates of a drawing
     * @param hasOtherStereo whether it states stereochemistry that {@link Stereo} cannot hold
     */
    @Internal
    public record Label(String title, String place, List<String> fields, boolean isFlat, boolean hasOtherStereo)
            implements Serializable {
        public static final Label NONE = new Label("", "", List.of(), false, false);

        public Label {
            fields = List.copyOf(fields);
        }
    }

    /** Takes over {@code xyz}, which is empty if there are no positions and NaN for an atom that has none. */
    @Internal
    public Conformer(Label label, Molecule molecule, Stereo stereo, float[] xyz) {
        this.label = label;
        this.molecule = molecule;
        this.stereo = stereo;
        this.xyz = xyz;
    }

    /**
     * Returns a molecule to draw conformers of.
     *
     * @throws UserException if the text is not the SMILES of a valid molecule
     */
    public static Conformer ofSmiles(String smiles, String title) {
        IAtomContainer container = new SmilesReader().parse(smiles);
        container.setTitle(title);
        return of(container);
    }

    /**
     * Returns a CDK molecule, with its title and its text properties. Stereochemistry is read from 3D coordinates if
     * there are any, and else from its stereo elements.
     *
     * @throws UserException if it is not a valid molecule in a Kekulé form
     */
    public static Conformer of(IAtomContainer container) {
        Sanitizer.require(Containers.graph(container));
        return Import.of(container, "");
    }

    /** Returns the name. */
    public String title() {
        return label.title();
    }

    /** Returns the data fields, in the input's order. */
    public Map<String, String> fields() {
        Map<String, String> fields = new LinkedHashMap<>();
        for (int at = 0; at < label.fields().size(); at += 2) {
            fields.put(label.fields().get(at), label.fields().get(at + 1));
        }
        return fields;
    }

    /** Returns the symbol of each atom's element. */
    public List<String> symbols() {
        return IntStream.range(0, molecule.size()).mapToObj(molecule::symbol).toList();
    }

    /** Returns x, y and z of each atom in turn: nothing if there are no positions, and NaN for an atom without. */
    public float[] positions() {
        return xyz.clone();
    }

    /** Returns the same molecule, name and stereochemistry at other {@link #positions}. */
    public Conformer at(float[] positions) {
        if (positions.length != 3 * molecule.size()) {
            throw new IllegalArgumentException(positions.length + " coordinates for " + molecule.size() + " atoms");
        }
        return new Conformer(label, molecule, stereo, positions.clone());
    }

    @Internal
    public Label label() {
        return label;
    }

    @Internal
    public Molecule molecule() {
        return molecule;
    }

    @Internal
    public Stereo stereo() {
        return stereo;
    }

    /**
     * Returns {@link #positions}, which there must be.
     *
     * @throws UserException naming the record, if it has none
     */
    @Internal
    public float[] requirePositions() {
        if (xyz.length == 0) {
            throw new UserException(this + (label.isFlat() ? " is a flat 2D drawing" : " has no coordinates")
                    + ", not a conformer; use an SDF file with 3D coordinates");
        }
        return positions();
    }

    /** Returns the name and the place in the input, as messages give them. */
    @Override
    public String toString() {
        String name = title().isEmpty() ? "the molecule" : Line.quote(title());
        return label.place().isEmpty() ? name : name + " at " + label.place();
    }
}
