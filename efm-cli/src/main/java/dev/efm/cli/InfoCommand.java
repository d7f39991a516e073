package dev.efm.cli;

import dev.efm.runtime.Efm;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Stage;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code efm info}. */
@Command(name = "info", description = "Show what a model is, and how it was trained.")
final class InfoCommand extends Subcommand {
    private static final int LONGEST_VALUE = 200;

    @Parameters(paramLabel = "MODEL", description = "A model file, or the name of a shipped model.")
    private String model = "";

    @Option(names = "--json", description = "Print the whole manifest as JSON.")
    private boolean json;

    @Override
    int run(Efm efm, Console console) throws IOException {
        ModelInfo info = efm.info(model);
        if (json) {
            console.printJson(info);
            return 0;
        }
        console.print(String.format(
                Locale.ROOT,
                "%s: %s with %,d parameters, from the recipe %s (format %d, written by EFM %s)",
                model,
                info.flowMap() ? "a flow map" : "a flow",
                info.parameters(),
                info.recipe(),
                info.format(),
                info.writer()));
        console.print("\nTraining");
        for (Stage stage : info.stages()) {
            console.print(String.format(
                    Locale.ROOT,
                    "  %s%s: %,d steps, %.1f minutes, %.1f passes over %,d examples from %s; %s; %s",
                    stage.objective(),
                    stage.distilled() ? " from a teacher" : "",
                    stage.steps(),
                    stage.seconds() / 60,
                    (double) stage.examples() / stage.records(),
                    stage.records(),
                    stage.data().isEmpty() ? "the built-in set" : String.join(", ", stage.data()),
                    stage.machine(),
                    stage.date()));
        }
        section(console, "Learned from the data", info.description());
        section(console, "Settings", info.settings());
        return 0;
    }

    private static void section(Console console, String title, Map<String, String> values) throws IOException {
        console.print("\n" + title);
        for (Map.Entry<String, String> entry : values.entrySet()) {
            String value = entry.getValue().replaceAll("\\p{Cntrl}", " ");
            console.print("  " + entry.getKey() + " = "
                    + (value.length() > LONGEST_VALUE ? value.substring(0, LONGEST_VALUE) + " ..." : value));
        }
    }
}
