package dev.efm.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. It exits with 0 on success, 2 for the user's mistake and 1 otherwise. */
@Command(
        name = "efm",
        description = "Expanding Flow Maps: generative models whose output grows while it is denoised.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            SampleCommand.class,
            TrainCommand.class,
            DistillCommand.class,
            RefineCommand.class,
            EvaluateCommand.class,
            ExportCommand.class,
            InfoCommand.class,
            PluginsCommand.class,
            CompletionCommand.class
        })
public final class Main {
    private final Console console;

    private final Venue venue;

    private Main(Console console, Venue venue) {
        this.console = console;
        this.venue = venue;
    }

    /** Runs one command, and exits. */
    public static void main(String[] arguments) {
        configureLibraries();
        System.exit(run(arguments, new FileOutputStream(FileDescriptor.out), System.err));
    }

    /** Internal: sets the properties that belong to an application, and that EFM as a library leaves alone. */
    public static void configureLibraries() {
        System.setProperty("java.awt.headless", "true");
        // CDK would print its own account of each bad record.
        System.getProperties().putIfAbsent("cdk.logging.level", "fatal");
    }

    /** Runs one command, and returns its exit code. */
    public static int run(String[] arguments, OutputStream out, PrintStream err) {
        return run(arguments, out, err, new ThisMachine());
    }

    /** Internal: runs one command with its work done elsewhere. */
    public static int run(String[] arguments, OutputStream out, PrintStream err, Venue venue) {
        CommandLine line = commandLine(new Console(out, err), venue)
                .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((mistake, given) -> {
                    if (given.length == 0) {
                        mistake.getCommandLine().usage(err);
                        return 2;
                    }
                    err.println("efm: " + mistake.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(
                            mistake, mistake.getCommandLine().getErr());
                    err.println(
                            "See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return 2;
                });
        return line.execute(arguments);
    }

    static CommandLine commandLine(Console console, Venue venue) {
        CommandLine line = new CommandLine(new Main(console, venue)).setExpandAtFiles(false);
        venue.options()
                .forEach((command, options) -> Objects.requireNonNull(
                                line.getSubcommands().get(command))
                        .addMixin("venue", options));
        return line;
    }

    Venue venue() {
        return venue;
    }

    Console console() {
        return console;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "efm " + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "development")
            };
        }
    }
}
