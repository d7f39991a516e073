package dev.efm.chemistry.drawing;

import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;

/** Draws a graph as discs and sticks, which unlike a structure diagram shows lone carbons and impossible bonds. */
final class Sketch {
    static final Color FAULT = new Color(0xE8890C);
    static final Color ARRIVAL = new Color(0xC9E9DD);

    private static final Color BOND = new Color(0x8791A0);
    private static final double RADIUS = 0.26;

    private final Graphics2D pen;
    private final double unit;

    /** Takes the pixels of one bond's length, which size everything else. */
    Sketch(Graphics2D pen, double unit) {
        this.pen = pen;
        this.unit = unit;
    }

    /** Draws a graph, with a halo on each atom from number {@code firstNew} on and a ring on each overfull one. */
    void draw(MolecularGraph graph, Point2D[] places, int firstNew) {
        for (int atom = firstNew; atom < graph.size(); atom++) {
            halo(places[atom]);
        }
        for (int atom = 0; atom < graph.size(); atom++) {
            for (int other : graph.neighbours(atom)) {
                if (other < atom) {
                    bond(places[other], places[atom], graph.order(atom, other));
                }
            }
        }
        MolecularGraph judged = Sanitizer.separateCharges(graph);
        for (int atom = 0; atom < graph.size(); atom++) {
            if (Sanitizer.isOverfull(judged, atom)) {
                ring(places[atom]);
            }
            atom(graph.atom(atom), places[atom]);
        }
    }

    void halo(Point2D place) {
        pen.setColor(ARRIVAL);
        pen.fill(disc(place, 1.65 * RADIUS));
    }

    void ring(Point2D place) {
        pen.setColor(FAULT);
        pen.setStroke(new BasicStroke((float) (0.06 * unit)));
        pen.draw(disc(place, 1.35 * RADIUS));
    }

    void atom(Atom atom, Point2D place) {
        pen.setColor(colour(atom.element()));
        pen.fill(disc(place, RADIUS));
        String label = atom.symbol() + atom.sign().replace('-', '\u2212');
        double size = unit * (label.length() == 1 ? 0.30 : 0.46 / label.length());
        pen.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 1).deriveFont((float) size));
        FontMetrics metrics = pen.getFontMetrics();
        double width = metrics.getStringBounds(label, pen).getWidth();
        pen.setColor(Color.WHITE);
        pen.drawString(label, (float) (place.getX() - width / 2), (float) (place.getY() + 0.365 * size));
    }

    private void bond(Point2D from, Point2D to, int order) {
        double gap = 0.125 * unit / Math.max(1e-9, from.distance(to));
        pen.setColor(BOND);
        pen.setStroke(new BasicStroke((float) (unit * (order == 1 ? 0.075 : 0.06))));
        for (int line = 0; line < order; line++) {
            double shift = gap * (line - (order - 1) / 2.0);
            double x = shift * (from.getY() - to.getY());
            double y = shift * (to.getX() - from.getX());
            pen.draw(new Line2D.Double(from.getX() + x, from.getY() + y, to.getX() + x, to.getY() + y));
        }
    }

    private Ellipse2D disc(Point2D centre, double radius) {
        double pixels = radius * unit;
        return new Ellipse2D.Double(centre.getX() - pixels, centre.getY() - pixels, 2 * pixels, 2 * pixels);
    }

    private static Color colour(int element) {
        return new Color(
                switch (element) {
                    case 6 -> 0x3B4453;
                    case 7 -> 0x2F6BDB;
                    case 8 -> 0xDC4446;
                    case 9, 17 -> 0x2C9C6A;
                    case 15 -> 0xD9752B;
                    case 16 -> 0xC79A10;
                    case 35 -> 0x96452F;
                    default -> 0x8A5CC2;
                });
    }
}
