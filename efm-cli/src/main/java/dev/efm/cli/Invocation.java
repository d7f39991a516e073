package dev.efm.cli;

import dev.efm.api.plugin.Modality;
import dev.efm.runtime.Efm;
import java.io.OutputStream;
import java.util.Map;

/** Internal: a command that is parsed and not run, from which another process sets itself up as the first did. */
public final class Invocation {
    private final Subcommand command;

    /** The arguments must be valid for this venue. */
    public Invocation(String[] arguments, Venue venue) {
        Console silent = new Console(OutputStream.nullOutputStream(), System.err);
        this.command = (Subcommand) Main.commandLine(silent, venue)
                .parseArgs(arguments)
                .subcommand()
                .commandSpec()
                .userObject();
    }

    /** Returns the runtime that the options describe. */
    public Efm.Builder runtime() {
        return command.builder();
    }

    /** Returns whether {@code --threads} was given. */
    public boolean choosesThreads() {
        return command.runOptions().map(RunOptions::choosesThreads).orElse(false);
    }

    /** Returns the values of {@code --set}. */
    public Map<String, String> settings() {
        return command.runOptions().map(RunOptions::settings).orElse(Map.of());
    }

    /** Returns the MODEL of {@code efm sample}. */
    public String model() {
        return ((SampleCommand) command).model;
    }

    /** Returns the request of {@code efm sample}. */
    public Drawing drawing(Modality<?> modality) {
        return ((SampleCommand) command).drawing(modality);
    }
}
