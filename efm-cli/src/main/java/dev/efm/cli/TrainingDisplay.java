package dev.efm.cli;

import dev.efm.runtime.job.Progress;
import dev.efm.runtime.job.TrainingListener;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import org.jspecify.annotations.Nullable;

/** Shows a run's progress, keeps its log and plot beside the model, and makes Ctrl-C wait for a checkpoint. */
final class TrainingDisplay implements TrainingListener, AutoCloseable {
    private static final int TICKS = 1000;
    private static final int COLUMNS = 100;
    /** A plot can take longer to draw than a checkpoint to write. */
    private static final long PLOT_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Console console;
    private final TrainingLog files;
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    private final boolean terminal = Boolean.getBoolean("efm.terminal");
    private final Interrupts interrupts = new Interrupts();
    private boolean stepping;
    private boolean drawing = true;
    private long drawn = System.nanoTime();
    private List<Progress> log = List.of();
    private @Nullable ProgressBar bar;

    TrainingDisplay(Console console, Path model) {
        this.console = console;
        this.files = new TrainingLog(model);
    }

    @Override
    public void skipped(String place, String reason) {
        console.skipped(place, reason);
    }

    @Override
    public void note(String message) {
        console.note(message);
    }

    @Override
    public void stepped(Progress progress) {
        if (!stepping) {
            stepping = true;
            // Before the first step there is nothing to save.
            interrupts.listen();
            console.countSkipped();
        }
        if (console.isQuiet()) {
            return;
        }
        if (bar == null) {
            bar = openBar();
        }
        long left = Math.round(progress.seconds() * (1 - progress.fraction()) / progress.fraction());
        bar.setExtraMessage(String.format(
                Locale.ROOT,
                "step %d, loss %.4g, %.0f examples/s, %d:%02d left",
                progress.step(),
                progress.losses().getOrDefault("loss", Double.NaN),
                progress.examples() / progress.seconds(),
                left / 60,
                left % 60));
        bar.stepTo(Math.round(TICKS * progress.fraction()));
    }

    /** A terminal gets one line that is redrawn; a file gets a new line now and then. */
    private ProgressBar openBar() {
        return new ProgressBarBuilder()
                .setInitialMax(TICKS)
                .setUpdateIntervalMillis(terminal ? 250 : 30_000)
                .continuousUpdate()
                .setRenderer((state, columns) -> {
                    int filled = (int) (20 * state.getNormalizedProgress());
                    return String.format(
                            Locale.ROOT,
                            "%3.0f%% [%-20s] %-52s",
                            100 * state.getNormalizedProgress(),
                            "=".repeat(filled),
                            state.getExtraMessage());
                })
                .setConsumer(new DelegatingProgressBarConsumer(
                        line -> console.err().print(terminal ? "\r" + line : line.stripTrailing() + "\n"), COLUMNS))
                .build();
    }

    @Override
    public void saved(List<Progress> entries) {
        log = entries;
        files.writeTable(entries);
        if (System.nanoTime() - drawn > PLOT_NANOS) {
            drawPlot();
        }
    }

    private void drawPlot() {
        drawing = drawing && files.writePlot(log, console);
        drawn = System.nanoTime();
    }

    @Override
    public boolean cancelled() {
        return interrupts.isRequested();
    }

    /** Ends the bar, and says how the run ended. */
    void finish(String outcome) {
        closeBar();
        drawPlot();
        Double validation =
                log.isEmpty() ? null : log.get(log.size() - 1).losses().get("validation");
        console.note(outcome
                + (validation == null ? "" : String.format(Locale.ROOT, " (validation loss %.4g)", validation)));
    }

    private void closeBar() {
        if (bar != null) {
            bar.close();
            bar = null;
            console.err().print(terminal ? "\n" : "");
        }
    }

    @Override
    public void close() {
        closeBar();
        interrupts.close();
    }
}
