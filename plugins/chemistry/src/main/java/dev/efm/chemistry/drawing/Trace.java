package dev.efm.chemistry.drawing;

import dev.efm.chemistry.graph.Atom;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.smiles.SmilesWriter;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import javax.vecmath.Point2d;

/**
 * Draws molecules as they grow: a row for each, and a column for each step. Atoms are appended as a molecule grows, so
 * each is drawn from the start where it will end.
 */
public final class Trace {
    private static final int MARGIN = 28;
    private static final int GAP = 12;
    private static final int HEADING = 48;
    private static final int FOOT = 36;
    private static final int LEGEND = 52;
    private static final int LEGEND_WIDTH = 560;
    private static final double BOND_PIXELS = 46;
    private static final double MAX_PIXELS = 25e6;
    private static final Color INK = new Color(0x2A313C);
    private static final Color MUTED = new Color(0x737D8C);
    private static final Color CARD = new Color(0xF5F7FA);
    private static final Color EDGE = new Color(0xD5DBE4);

    private final List<List<MolecularGraph>> rows;
    private final List<String> captions;
    private final List<Point2d[]> layouts;
    private final double unit;
    private final int cardWidth;
    private final int cardHeight;

    private Trace(List<List<MolecularGraph>> rows, List<String> captions) {
        this.rows = rows;
        this.captions = captions;
        this.layouts = rows.stream().map(Trace::layout).toList();
        double wide = 2 * reach(point -> point.x) + 1.5;
        double high = 2 * reach(point -> point.y) + 1.3;
        this.unit = Math.min(BOND_PIXELS, 480 / Math.max(wide, high));
        this.cardWidth = (int) Math.max(200, unit * wide);
        this.cardHeight = (int) Math.max(120, unit * high) + FOOT;
    }

    /**
     * Writes the picture as a PNG.
     *
     * @param rows for each sample, its graph after each step
     * @param captions a heading for each step
     */
    public static void png(List<List<MolecularGraph>> rows, List<String> captions, OutputStream out)
            throws IOException {
        Canvas.requireFonts();
        Canvas.writePng(new Trace(rows, captions).paint(), out);
    }

    /** Returns the places of the last graph's atoms, in bond lengths about their centre. */
    private static Point2d[] layout(List<MolecularGraph> row) {
        Point2d[] points = row.stream()
                .reduce((earlier, later) -> later.size() >= earlier.size() ? later : earlier)
                .map(Coordinates::relaxed)
                .orElse(new Point2d[0]);
        double x = middle(Arrays.stream(points).mapToDouble(point -> point.x));
        double y = middle(Arrays.stream(points).mapToDouble(point -> point.y));
        return Arrays.stream(points)
                .map(point -> new Point2d((point.x - x) / Coordinates.BOND, (y - point.y) / Coordinates.BOND))
                .toArray(Point2d[]::new);
    }

    private static double middle(DoubleStream values) {
        DoubleSummaryStatistics range = values.summaryStatistics();
        return (range.getMin() + range.getMax()) / 2;
    }

    private double reach(ToDoubleFunction<Point2d> axis) {
        return layouts.stream().flatMap(Arrays::stream).mapToDouble(axis).max().orElse(0);
    }

    private BufferedImage paint() {
        int columns = rows.stream().mapToInt(List::size).reduce(captions.size(), Math::max);
        double width = 2.0 * MARGIN + Math.max(LEGEND_WIDTH, (double) columns * (cardWidth + GAP) - GAP);
        double height = MARGIN + HEADING + (double) rows.size() * (cardHeight + GAP) + LEGEND;
        double shrink = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)));
        BufferedImage image =
                new BufferedImage((int) (width * shrink), (int) (height * shrink), BufferedImage.TYPE_INT_RGB);
        Graphics2D pen = image.createGraphics();
        pen.setBackground(Color.WHITE);
        pen.clearRect(0, 0, image.getWidth(), image.getHeight());
        pen.scale(shrink, shrink);
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        for (int column = 0; column < captions.size(); column++) {
            pen.setColor(INK);
            centred(pen, captions.get(column), Font.BOLD, 21, left(column), MARGIN + HEADING - 20);
        }
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < rows.get(row).size(); column++) {
                card(pen, row, column);
            }
        }
        legend(pen, (int) height - LEGEND / 2 - 4);
        pen.dispose();
        return image;
    }

    private int left(int column) {
        return MARGIN + column * (cardWidth + GAP);
    }

    private void card(Graphics2D pen, int row, int column) {
        List<MolecularGraph> steps = rows.get(row);
        MolecularGraph graph = steps.get(column);
        boolean isLast = column == steps.size() - 1;
        int left = left(column);
        int top = MARGIN + HEADING + row * (cardHeight + GAP);
        pen.setColor(isLast ? Color.WHITE : CARD);
        pen.fillRoundRect(left, top, cardWidth, cardHeight, 22, 22);
        if (isLast) {
            pen.setColor(EDGE);
            pen.setStroke(new BasicStroke(2));
            pen.drawRoundRect(left + 1, top + 1, cardWidth - 2, cardHeight - 2, 22, 22);
        }
        Point2D[] places = Arrays.stream(layouts.get(row))
                .map(point -> new Point2D.Double(
                        left + cardWidth / 2.0 + unit * point.x, top + 6 + (cardHeight - FOOT) / 2.0 + unit * point.y))
                .toArray(Point2D[]::new);
        new Sketch(pen, unit)
                .draw(graph, places, column == 0 ? 0 : steps.get(column - 1).size());
        boolean isValid = Sanitizer.fault(graph).isEmpty();
        String label = graph.size() + (graph.size() == 1 ? " atom" : " atoms");
        if (isLast) {
            label = isValid ? SmilesWriter.write(graph) : "invalid";
        }
        pen.setColor(!isLast ? MUTED : isValid ? INK : Sketch.FAULT);
        centred(pen, label, Font.PLAIN, 15, left, top + cardHeight - 14);
    }

    private void legend(Graphics2D pen, int y) {
        Sketch sketch = new Sketch(pen, 32);
        Point2D first = new Point2D.Double(MARGIN + 16, y);
        Point2D second = new Point2D.Double(MARGIN + 236, y);
        sketch.halo(first);
        sketch.ring(second);
        for (Point2D place : List.of(first, second)) {
            sketch.atom(new Atom(6, 0, 0), place);
        }
        pen.setColor(MUTED);
        pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 15));
        pen.drawString("newly inserted", (int) first.getX() + 22, y + 5);
        pen.drawString("too many bonds", (int) second.getX() + 22, y + 5);
    }

    /** Centres text on a card, smaller if it would not fit. */
    private void centred(Graphics2D pen, String text, int style, int size, int left, int baseline) {
        Font font = new Font(Font.SANS_SERIF, style, size);
        double width = font.getStringBounds(text, pen.getFontRenderContext()).getWidth();
        double fit = Math.min(1, (cardWidth - 20) / width);
        pen.setFont(font.deriveFont((float) (size * fit)));
        pen.drawString(text, (float) (left + (cardWidth - fit * width) / 2), (float) baseline);
    }
}
