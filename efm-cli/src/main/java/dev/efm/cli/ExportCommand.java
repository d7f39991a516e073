package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.runtime.Efm;
import dev.efm.runtime.Model;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code efm export}. */
@Command(name = "export", description = "Write a model as ONNX graphs, with all that a client needs to sample them.")
final class ExportCommand extends Subcommand {
    @Parameters(paramLabel = "MODEL", description = "A model file, or the name of a shipped model.")
    private String model = "";

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "The directory to write. An earlier export there is replaced.")
    private Path output = Path.of("");

    @Option(
            names = "--steps",
            split = ",",
            paramLabel = "K",
            description = "Step counts to write plans for, besides 1, 2, 4, 10 and the model's own.")
    private List<Integer> steps = new ArrayList<>();

    @Option(
            names = "--given",
            paramLabel = "FILE",
            description = "Grow the sample of the test vectors around this file's first record.")
    private @Nullable Path given;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Change a setting that the weights allow.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Override
    int run(Efm efm, Console console) {
        try (Model<?> opened = efm.open(model, settings)) {
            for (Path file : export(opened, console)) {
                console.note("wrote " + file);
            }
        }
        return 0;
    }

    private <T> List<Path> export(Model<T> opened, Console console) {
        List<T> prompts = given == null ? List.of() : opened.readGiven(given, console);
        console.countSkipped();
        if (given != null && prompts.isEmpty()) {
            throw new UserException(given + " holds nothing that this model can grow from");
        }
        return opened.export(output, steps, prompts.isEmpty() ? null : prompts.get(0), console);
    }
}
