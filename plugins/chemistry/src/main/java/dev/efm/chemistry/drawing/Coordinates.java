package dev.efm.chemistry.drawing;

import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.MolecularGraph;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.vecmath.Point2d;
import org.openscience.cdk.exception.CDKException;
import org.openscience.cdk.interfaces.IAtomContainer;
import org.openscience.cdk.layout.StructureDiagramGenerator;

/** Places the atoms of any graph in the plane. */
public final class Coordinates {
    /** The length of a bond, as in MOL files. */
    static final double BOND = 1.5;

    private static final int MAX_DEGREE = 8;
    private static final int SWEEPS = 60;
    private static final double CLEARANCE = 1.1 * BOND;

    private Coordinates() {}

    /** Returns CDK's structure diagram, or a circle for a tangle that has none. */
    public static Point2d[] of(MolecularGraph graph) {
        Point2d[] points = new Point2d[graph.size()];
        int[] degrees = IntStream.range(0, graph.size()).map(graph::degree).toArray();
        // Ring perception can take minutes on a dense graph, as an untrained model draws.
        boolean isSparse = Arrays.stream(degrees).sum() <= 3 * graph.size() + 8
                && Arrays.stream(degrees).allMatch(degree -> degree <= MAX_DEGREE);
        if (graph.size() == 0 || !isSparse || !diagram(graph, points)) {
            double radius = BOND * Math.max(1, graph.size() / (2 * Math.PI));
            Arrays.setAll(points, atom -> {
                double angle = 2 * Math.PI * atom / graph.size();
                return new Point2d(radius * Math.cos(angle), radius * Math.sin(angle));
            });
        }
        return points;
    }

    /** Returns the diagram with the stretched bonds and crowded atoms of cages eased, as discs need room. */
    static Point2d[] relaxed(MolecularGraph graph) {
        Point2d[] points = of(graph);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int i = 1; i < points.length; i++) {
                for (int j = 0; j < i; j++) {
                    ease(points[i], points[j], graph.order(i, j) > 0);
                }
            }
        }
        return points;
    }

    private static void ease(Point2d first, Point2d second, boolean isBonded) {
        double distance = first.distance(second);
        double excess = distance - (isBonded ? BOND : CLEARANCE);
        if (distance > 0 && (isBonded || excess < 0)) {
            double pull = (excess > 0 ? 0.05 : 0.2) * excess / distance;
            Point2d before = new Point2d(first);
            first.interpolate(second, pull);
            second.interpolate(before, pull);
        }
    }

    private static boolean diagram(MolecularGraph graph, Point2d[] points) {
        IAtomContainer molecule = Containers.container(graph);
        try {
            new StructureDiagramGenerator().generateCoordinates(molecule);
        } catch (CDKException | RuntimeException e) {
            return false;
        }
        Arrays.setAll(points, atom -> molecule.getAtom(atom).getPoint2d());
        return Arrays.stream(points).allMatch(point -> point != null && Double.isFinite(point.x + point.y));
    }
}
