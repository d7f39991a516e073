package dev.efm.conformer.score;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import dev.efm.sdk.input.Line;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs the Psi4 program (Smith et al., 2020) on the conformers of one molecule. Its input is a fixed script, and the
 * method and geometries are data files, so that no text of a user's or a model's is ever run.
 *
 * @param command the program, which is never taken from a model's settings
 * @param method as METHOD/BASIS
 */
record Psi4(String command, String method) {
    static final String COMMAND = "psi4";
    private static final double EV_PER_HARTREE = 27.211386245988;
    private static final String RESULTS = "results.txt";
    private static final String SCRIPT = """
            import psi4
            method, *geometries = open("job.txt").read().split("\\n\\n")
            with open("results.txt", "w") as results:
                for geometry in geometries:
                    try:
                        structure = psi4.geometry(geometry)
                        psi4.set_options({"reference": "rhf" if structure.multiplicity() == 1 else "uhf"})
                        total, wave = psi4.energy(method, molecule=structure, return_wfn=True)
                        levels = wave.epsilon_a_subset("AO", "ALL").np
                        print("ok", total, abs(levels[wave.nalpha()] - levels[wave.nalpha() - 1]), file=results)
                    except Exception as failure:
                        print("failed", " ".join(str(failure).split())[:200], file=results)
                    psi4.core.clean()
            """;

    /** A conformer's electronic energy and its HOMO–LUMO gap, in eV. */
    record Levels(double energy, double gap) {}

    Psi4 {
        if (!method.matches("[\\w()+*,-]{1,40}/[\\w()+*,-]{1,40}")) {
            throw new UserException(
                    "conformer.property-method takes METHOD/BASIS, as in b3lyp/6-31g*, not " + Line.quote(method));
        }
    }

    /** Returns the levels of those conformers that Psi4 can compute, and reports the others. */
    List<Levels> run(List<Conformer> conformers, Notices notices) {
        List<String> lines =
                results(Stream.concat(Stream.of(method), conformers.stream().map(Psi4::geometry))
                        .collect(Collectors.joining("\n\n")));
        List<Levels> levels = new ArrayList<>();
        for (int k = 0; k < conformers.size(); k++) {
            String[] words = (k < lines.size() ? lines.get(k) : "failed it stopped early").split(" ", -1);
            if (words[0].equals("ok")) {
                levels.add(new Levels(
                        EV_PER_HARTREE * Double.parseDouble(words[1]), EV_PER_HARTREE * Double.parseDouble(words[2])));
            } else {
                notices.note("Psi4 left out a conformer of " + conformers.get(k) + ": "
                        + String.join(" ", List.of(words).subList(1, words.length)));
            }
        }
        return levels;
    }

    private static String geometry(Conformer conformer) {
        Molecule molecule = conformer.molecule();
        float[] xyz = conformer.requirePositions();
        int charge = IntStream.range(0, molecule.size()).map(molecule::charge).sum();
        int electrons =
                IntStream.range(0, molecule.size()).map(molecule::element).sum() - charge;
        StringJoiner text = new StringJoiner("\n").add(charge + " " + (1 + electrons % 2));
        for (int atom = 0; atom < molecule.size(); atom++) {
            text.add(String.format(
                    Locale.ROOT,
                    "%s %.6f %.6f %.6f",
                    molecule.symbol(atom),
                    xyz[3 * atom],
                    xyz[3 * atom + 1],
                    xyz[3 * atom + 2]));
        }
        return text.add("symmetry c1").toString();
    }

    private List<String> results(String job) {
        try {
            Path directory = Files.createTempDirectory("efm-psi4");
            try {
                Files.writeString(directory.resolve("job.txt"), job);
                Files.writeString(directory.resolve("input.py"), SCRIPT);
                execute(directory);
                if (!Files.exists(directory.resolve(RESULTS))) {
                    String log = new String(Files.readAllBytes(directory.resolve("log.txt")), StandardCharsets.UTF_8)
                            .strip();
                    throw new UserException("Psi4 did not run: " + log.substring(log.lastIndexOf('\n') + 1));
                }
                return Files.readAllLines(directory.resolve(RESULTS));
            } finally {
                try (Stream<Path> files = Files.walk(directory)) {
                    for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                        Files.delete(file);
                    }
                }
            }
        } catch (IOException e) {
            throw new UserException("cannot keep Psi4's files in the temporary directory: " + e.getMessage(), e);
        }
    }

    private void execute(Path directory) {
        ProcessBuilder builder = new ProcessBuilder(command, "input.py", "output.txt")
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("log.txt").toFile());
        builder.environment().put("PSI_SCRATCH", directory.toString());
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UserException(
                    "conformer.properties needs the program " + command
                            + " on the PATH; on Debian, install the package psi4",
                    e);
        }
        try {
            process.waitFor();
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
            throw new UserException("Psi4 was interrupted", e);
        }
    }
}
