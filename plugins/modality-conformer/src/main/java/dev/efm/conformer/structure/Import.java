package dev.efm.conformer.structure;

import dev.efm.chemistry.graph.Valences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.vecmath.Point3d;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.interfaces.IBond;
import org.openscience.cdk.interfaces.IDoubleBondStereochemistry;
import org.openscience.cdk.interfaces.IStereoElement;
import org.openscience.cdk.interfaces.ITetrahedralChirality;

/** Internal: turns CDK's containers into conformers. */
public final class Import {
    private static final int LONE_PAIR = Integer.MAX_VALUE;

    private final IAtomContainer container;
    private final Molecule molecule;
    private final Topology topology;

    private Import(IAtomContainer container) {
        this.container = container;
        this.molecule = withHydrogens(container);
        this.topology = new Topology(molecule);
    }

    /** Returns a valid molecule in a Kekulé form as a conformer. */
    public static Conformer of(IAtomContainer container, String place) {
        return new Import(container).conformer(place);
    }

    private static Molecule withHydrogens(IAtomContainer container) {
        int drawn = container.getAtomCount();
        int[] bondSums = new int[drawn];
        IntStream.Builder bonds = IntStream.builder();
        for (IBond bond : container.bonds()) {
            int first = container.indexOf(bond.getBegin());
            int second = container.indexOf(bond.getEnd());
            int order = bond.getOrder().numeric();
            bonds.add(first).add(second).add(order);
            bondSums[first] += order;
            bondSums[second] += order;
        }
        int[] elements = new int[drawn];
        int[] charges = new int[drawn];
        int[] isotopes = new int[drawn];
        int size = drawn;
        for (int i = 0; i < drawn; i++) {
            IAtom atom = container.getAtom(i);
            elements[i] = atom.getAtomicNumber();
            charges[i] = Objects.requireNonNullElse(atom.getFormalCharge(), 0);
            isotopes[i] = Objects.requireNonNullElse(atom.getMassNumber(), 0);
            Integer stated = atom.getImplicitHydrogenCount();
            int implicit = stated == null ? Valences.hydrogens(elements[i], charges[i], bondSums[i]) : stated;
            for (int k = 0; k < implicit; k++) {
                bonds.add(i).add(size++).add(1);
            }
        }
        int[] all = Arrays.copyOf(elements, size);
        Arrays.fill(all, drawn, size, 1);
        return new Molecule(
                all,
                Arrays.copyOf(charges, size),
                Arrays.copyOf(isotopes, size),
                bonds.build().toArray());
    }

    private Conformer conformer(String place) {
        float[] xyz = positions();
        List<Stereo.Centre> centres = new ArrayList<>();
        List<Stereo.DoubleBond> doubleBonds = new ArrayList<>();
        boolean hasOther = false;
        if (xyz.length == 0) {
            for (IStereoElement<?, ?> element : container.stereoElements()) {
                if (element instanceof ITetrahedralChirality centre) {
                    hasOther |= !add(centre, centres);
                } else if (element instanceof IDoubleBondStereochemistry bond) {
                    add(bond, doubleBonds);
                } else {
                    hasOther = true;
                }
            }
        }
        List<String> fields = new ArrayList<>();
        container.getProperties().forEach((name, value) -> {
            if (name instanceof String key && !key.startsWith("cdk:") && value instanceof String text) {
                fields.addAll(List.of(key, text));
            }
        });
        boolean isFlat = xyz.length == 0
                && !container.isEmpty()
                && (container.getAtom(0).getPoint2d() != null
                        || container.getAtom(0).getPoint3d() != null);
        return new Conformer(
                new Conformer.Label(
                        Objects.requireNonNullElse(container.getTitle(), ""), place, fields, isFlat, hasOther),
                molecule,
                xyz.length == 0 ? new Stereo(centres, doubleBonds) : Stereo.perceive(topology, xyz),
                xyz);
    }

    /** A record in the plane z = 0 is a drawing, unless it is marked as 3D and the molecule can be planar. */
    private float[] positions() {
        float[] xyz = new float[3 * molecule.size()];
        Arrays.fill(xyz, Float.NaN);
        boolean hasDepth = false;
        boolean canBePlanar = true;
        for (int i = 0; i < container.getAtomCount(); i++) {
            Point3d point = container.getAtom(i).getPoint3d();
            if (point == null) {
                return new float[0];
            }
            xyz[3 * i] = (float) point.x;
            xyz[3 * i + 1] = (float) point.y;
            xyz[3 * i + 2] = (float) point.z;
            hasDepth |= point.z != 0;
            canBePlanar &= container.getAtom(i).getPoint2d() == null && topology.degree(i) < 4;
        }
        return hasDepth || canBePlanar ? xyz : new float[0];
    }

    /** CDK lists a centre among its own ligands, in the place of an implicit hydrogen or a lone pair. */
    private boolean add(ITetrahedralChirality chirality, List<Stereo.Centre> centres) {
        int atom = container.indexOf(chirality.getChiralAtom());
        int[] neighbours = topology.neighbours(atom);
        int[] ligands = Arrays.stream(chirality.getLigands())
                .mapToInt(container::indexOf)
                .map(ligand -> ligand != atom ? ligand : neighbours.length == 4 ? neighbours[3] : LONE_PAIR)
                .toArray();
        if (neighbours.length < 3
                || neighbours.length > 4
                || Arrays.stream(ligands).distinct().count() < 4) {
            return false;
        }
        int sign = chirality.getStereo() == ITetrahedralChirality.Stereo.ANTI_CLOCKWISE ? 1 : -1;
        for (int j = 1; j < 4; j++) {
            for (int i = 0; i < j; i++) {
                sign = ligands[i] > ligands[j] ? -sign : sign;
            }
        }
        centres.add(new Stereo.Centre(atom, sign));
        return true;
    }

    private void add(IDoubleBondStereochemistry stereo, List<Stereo.DoubleBond> doubleBonds) {
        IBond[] sides = stereo.getBonds();
        IAtom b = stereo.getStereoBond().getBegin();
        IAtom c = stereo.getStereoBond().getEnd();
        int atB = sides[0].contains(b) ? 0 : 1;
        if (Stereo.canBeEither(topology, container.indexOf(b), container.indexOf(c))) {
            doubleBonds.add(new Stereo.DoubleBond(
                    container.indexOf(sides[atB].getOther(b)),
                    container.indexOf(b),
                    container.indexOf(c),
                    container.indexOf(sides[1 - atB].getOther(c)),
                    stereo.getStereo() == IDoubleBondStereochemistry.Conformation.TOGETHER));
        }
    }
}
