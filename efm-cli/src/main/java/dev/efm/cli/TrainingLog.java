package dev.efm.cli;

import dev.efm.api.Notices;
import dev.efm.runtime.job.Progress;
import dev.efm.sdk.output.AtomicFile;
import java.awt.Color;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** The CSV log and the loss plot beside a model. */
record TrainingLog(Path model) {
    private static final String TABLE = ".log.csv";
    private static final String PLOT = ".loss.png";
    private static final List<String> LOSSES = List.of("loss", "validation", "diagonal", "consistency", "insertion");

    /** Checks the model first, since what stops all three is best said of it. */
    void checkWritable() {
        List.of(model, beside(TABLE), beside(PLOT)).forEach(AtomicFile::checkWritable);
    }

    void writeTable(List<Progress> log) {
        StringBuilder table =
                new StringBuilder("step,examples,seconds,learning_rate," + String.join(",", LOSSES) + "\n");
        for (Progress entry : log) {
            table.append(String.format(
                    Locale.ROOT,
                    "%d,%d,%.1f,%.6g",
                    entry.step(),
                    entry.examples(),
                    entry.seconds(),
                    entry.learningRate()));
            for (String name : LOSSES) {
                Double loss = entry.losses().get(name);
                table.append(loss == null ? "," : String.format(Locale.ROOT, ",%.6g", loss));
            }
            table.append('\n');
        }
        AtomicFile.write(beside(TABLE), out -> out.write(table.toString().getBytes(StandardCharsets.UTF_8)));
    }

    /** Returns whether it was drawn. A machine with no fonts cannot draw, which is no reason to fail a run. */
    boolean writePlot(List<Progress> log, Notices notices) {
        try {
            JFreeChart chart = chart(log);
            AtomicFile.write(beside(PLOT), out -> ChartUtils.writeChartAsPNG(out, chart, 900, 540));
            return true;
        } catch (LinkageError | InternalError | RuntimeException e) {
            notices.note("the loss plot was not drawn: " + e.getMessage());
            return false;
        }
    }

    private JFreeChart chart(List<Progress> log) {
        XYSeriesCollection lines = new XYSeriesCollection();
        for (String name : LOSSES) {
            XYSeries line = new XYSeries(name);
            for (Progress entry : log) {
                double loss = entry.losses().getOrDefault(name, 0.0);
                if (loss > 0 && Double.isFinite(loss)) {
                    line.add((double) entry.step(), loss);
                }
            }
            if (!line.isEmpty()) {
                lines.addSeries(line);
            }
        }
        JFreeChart chart = ChartFactory.createXYLineChart(String.valueOf(model.getFileName()), "step", null, lines);
        LogAxis axis = new LogAxis("loss of an example");
        axis.setNumberFormatOverride(new DecimalFormat("0.0##", DecimalFormatSymbols.getInstance(Locale.ROOT)));
        XYPlot plot = chart.getXYPlot();
        plot.setRangeAxis(axis);
        plot.setBackgroundPaint(Color.WHITE);
        plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
        if (lines.getSeriesIndex("validation") >= 0) {
            renderer.setSeriesShapesVisible(lines.getSeriesIndex("validation"), true);
        }
        for (int i = 0; i < lines.getSeriesCount(); i++) {
            renderer.setSeriesPaint(i, Color.getHSBColor(0.2f * i, 0.85f, 0.7f));
        }
        plot.setRenderer(renderer);
        return chart;
    }

    private Path beside(String suffix) {
        return model.resolveSibling(model.getFileName() + suffix);
    }
}
