package dev.efm.points;

import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Scatter plots of the first two columns, or of the only one against position. Each set has a colour and a line. */
final class Scatter implements Sink<PointSet> {
    private static final int MOST_SETS = 10_000;
    private static final int SIDE = 800;
    private static final int PANEL = 260;

    private final OutputStream out;
    private final List<PointSet> sets = new ArrayList<>();

    Scatter(OutputStream out) {
        this.out = out;
    }

    @Override
    public void write(PointSet set) {
        if (sets.size() == MOST_SETS) {
            throw new UserException("a plot holds at most " + MOST_SETS + " sets; lower -n, or write .csv or .jsonl");
        }
        sets.add(set);
    }

    @Override
    public void close() throws IOException {
        ChartUtils.writeChartAsPNG(out, chart("", sets, sets), SIDE, SIDE);
        out.flush();
    }

    /** Draws a row of panels for each sample, all on the same axes. */
    static void trace(List<List<PointSet>> rows, List<String> captions, OutputStream out) throws IOException {
        BufferedImage image =
                new BufferedImage(PANEL * captions.size(), PANEL * rows.size(), BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        List<PointSet> all = rows.stream().flatMap(List::stream).toList();
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < captions.size(); column++) {
                chart(captions.get(column), List.of(rows.get(row).get(column)), all)
                        .draw(graphics, new Rectangle(PANEL * column, PANEL * row, PANEL, PANEL));
            }
        }
        graphics.dispose();
        ChartUtils.writeBufferedImageAsPNG(out, image);
    }

    private static JFreeChart chart(String title, List<PointSet> shown, List<PointSet> spanned) {
        XYSeriesCollection lines = new XYSeriesCollection();
        for (PointSet set : shown) {
            XYSeries line = new XYSeries(lines.getSeriesCount(), false);
            IntStream.range(0, set.size()).forEach(i -> line.add(coordinate(set, i, 0), coordinate(set, i, 1)));
            lines.addSeries(line);
        }
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, true);
        renderer.setAutoPopulateSeriesShape(false);
        renderer.setDefaultShape(new Ellipse2D.Double(-3, -3, 6, 6));
        for (int i = 0; i < shown.size(); i++) {
            renderer.setSeriesPaint(i, Color.getHSBColor(0.6f + 0.618f * i, 0.75f, 0.8f), false);
        }
        XYPlot plot = new XYPlot(lines, axis(spanned, 0), axis(spanned, 1), renderer);
        JFreeChart chart = new JFreeChart(title, JFreeChart.DEFAULT_TITLE_FONT.deriveFont(13f), plot, false);
        chart.setBackgroundPaint(Color.WHITE);
        return chart;
    }

    private static double coordinate(PointSet set, int point, int axis) {
        if (set.columns().size() == 1) {
            return axis == 0 ? point + 1 : set.points().get(point).get(0);
        }
        return set.points().get(point).get(axis);
    }

    private static NumberAxis axis(List<PointSet> sets, int axis) {
        List<String> columns = sets.isEmpty() ? List.of("", "") : sets.get(0).columns();
        NumberAxis result =
                new NumberAxis(columns.size() > 1 ? columns.get(axis) : axis == 0 ? "position" : columns.get(0));
        DoubleSummaryStatistics range = sets.stream()
                .flatMapToDouble(set -> IntStream.range(0, set.size()).mapToDouble(i -> coordinate(set, i, axis)))
                .filter(Double::isFinite)
                .summaryStatistics();
        if (range.getMax() > range.getMin()) {
            double margin = (range.getMax() - range.getMin()) / 20;
            result.setRange(range.getMin() - margin, range.getMax() + margin);
        }
        return result;
    }
}
