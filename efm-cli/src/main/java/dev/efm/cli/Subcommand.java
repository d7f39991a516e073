package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Device;
import dev.efm.runtime.Efm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** What all commands share: a runtime, and the turning of failures into messages and exit codes. */
abstract class Subcommand implements Callable<Integer> {
    @ParentCommand
    private @Nullable Main parent;

    @Option(names = "--plugins", paramLabel = "DIR", description = "Also load the plugin jars in this directory.")
    private List<Path> pluginDirectories = new ArrayList<>();

    @Option(names = "--quiet", description = "Print no progress or notes.")
    private boolean quiet;

    @Option(names = "--debug", description = "List every skipped record, and print a stack trace with an error.")
    private boolean debug;

    /** Does the work, and returns the exit code. */
    abstract int run(Efm efm, Console console) throws IOException;

    /** Returns the options of a command that runs a network. */
    Optional<RunOptions> runOptions() {
        return Optional.empty();
    }

    /** Returns what to do when this command runs out of memory. */
    String memoryAdvice() {
        return "raise the Java heap's limit, as by EFM_JAVA_OPTS=-Xmx8g";
    }

    @Override
    public Integer call() {
        Console console = Objects.requireNonNull(parent).console();
        console.configure(quiet, runOptions().map(RunOptions::strict).orElse(false), debug);
        try (Efm efm = builder().build()) {
            if (runOptions().map(RunOptions::mayFallBack).orElse(false)) {
                Device device = efm.device(console);
                device.gpu().ifPresent(gpu -> console.note("running on " + device));
            }
            return run(efm, console);
        } catch (UserException e) {
            return OutputFiles.isClosedPipe(e.getCause()) ? 0 : fail(console, 2, e.getMessage(), e);
        } catch (IOException e) {
            return OutputFiles.isClosedPipe(e) ? 0 : fail(console, 1, "cannot write the results: " + e.getMessage(), e);
        } catch (OutOfMemoryError e) {
            return fail(console, 1, "out of memory (" + e.getMessage() + "); " + memoryAdvice(), e);
        } catch (NoClassDefFoundError | IncompatibleClassChangeError e) {
            String user = Arrays.stream(e.getStackTrace())
                    .map(StackTraceElement::getClassName)
                    .findFirst()
                    .orElse("a plugin");
            return fail(
                    console,
                    1,
                    user + " needs " + e.getMessage() + "; a jar is missing, or was built for another version of EFM",
                    e);
        } catch (RuntimeException | LinkageError e) {
            return fail(console, 1, "internal error: " + e + (debug ? "" : " (--debug shows where)"), e);
        }
    }

    Venue venue() {
        return Objects.requireNonNull(parent).venue();
    }

    Efm.Builder builder() {
        Efm.Builder builder = Efm.builder();
        // The launcher names its own directories here.
        Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("efm.plugins", ""))
                .filter(directory -> new File(directory).isDirectory())
                .forEach(directory -> builder.pluginDirectory(Path.of(directory)));
        pluginDirectories.forEach(builder::pluginDirectory);
        runOptions().ifPresent(options -> options.applyTo(builder));
        return builder;
    }

    private int fail(Console console, int code, @Nullable String message, Throwable cause) {
        console.warn("efm: " + message);
        if (debug) {
            cause.printStackTrace(console.err());
        }
        return code;
    }
}
