package dev.efm.chemistry.drawing;

import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import java.awt.Color;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import javax.vecmath.Point2d;
import org.openscience.cdk.CDKConstants;
import org.openscience.cdk.depict.Depiction;
import org.openscience.cdk.depict.DepictionGenerator;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Draws molecules side by side as structure diagrams, each with its number. */
public final class Grid {
    /** The most molecules in one picture. */
    public static final int MAX_MOLECULES = 400;

    private static final double MAX_PIXELS = 20e6;
    private static final double ZOOM = 1.5;
    private static final double MARGIN_PIXELS = 24;
    private static final double MARGIN_MILLIMETRES = 4;

    private Grid() {}

    /** Writes the grid as a PNG. */
    public static void png(List<MolecularGraph> graphs, OutputStream out) throws IOException {
        int largest = graphs.stream().mapToInt(MolecularGraph::size).max().orElse(0);
        // A diagram of n atoms fits in about 5,000 + 1,500 n pixels at a zoom of 1.
        double pixels = Math.max(1, graphs.size()) * (5000 + 1500.0 * largest);
        Canvas.writePng(
                depict(graphs, Math.min(ZOOM, Math.sqrt(MAX_PIXELS / pixels)), MARGIN_PIXELS)
                        .toImg(),
                out);
    }

    /** Writes the grid as an SVG. */
    public static void svg(List<MolecularGraph> graphs, OutputStream out) throws IOException {
        out.write(depict(graphs, 1, MARGIN_MILLIMETRES).toSvgStr().getBytes(StandardCharsets.UTF_8));
    }

    private static Depiction depict(List<MolecularGraph> graphs, double zoom, double margin) throws IOException {
        Canvas.requireFonts();
        List<IAtomContainer> molecules = new ArrayList<>();
        for (MolecularGraph graph : graphs) {
            String remark = Sanitizer.fault(graph).isPresent() ? " (invalid)" : "";
            molecules.add(titled(graph, (molecules.size() + 1) + remark));
        }
        if (molecules.isEmpty()) {
            molecules.add(titled(new MolecularGraph(new Atom[0], new byte[0]), "no molecules"));
        }
        int columns = (int) Math.ceil(Math.sqrt(molecules.size()));
        try {
            return new DepictionGenerator()
                    .withAtomColors()
                    .withMolTitle()
                    .withTitleColor(Color.GRAY)
                    .withMargin(margin)
                    .withPadding(margin)
                    .withZoom(zoom)
                    .depict(molecules, (molecules.size() + columns - 1) / columns, columns);
        } catch (CDKException e) {
            throw new IOException("cannot draw the molecules: " + e.getMessage(), e);
        }
    }

    private static IAtomContainer titled(MolecularGraph graph, String title) {
        IAtomContainer molecule = Containers.container(graph);
        Point2d[] points = Coordinates.of(graph);
        for (int atom = 0; atom < points.length; atom++) {
            molecule.getAtom(atom).setPoint2d(points[atom]);
        }
        molecule.setProperty(CDKConstants.TITLE, title);
        return molecule;
    }
}
