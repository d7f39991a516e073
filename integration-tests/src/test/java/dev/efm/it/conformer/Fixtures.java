package dev.efm.it.conformer;

import dev.efm.api.Notices;
import dev.efm.api.data.Evaluation;
import dev.efm.api.settings.Settings;
import dev.efm.conformer.ConformerModality;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Matches;
import dev.efm.conformer.structure.Topology;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Conformers that RDKit embedded for these tests, with their atoms shuffled. Each is titled with its SMILES. */
final class Fixtures {
    static final ConformerModality MODALITY = new ConformerModality();

    private Fixtures() {}

    static Path copy(String name, Path directory) {
        try (InputStream bytes = Fixtures.class.getResourceAsStream(name + ".sdf.gz")) {
            return Files.write(directory.resolve(name + ".sdf.gz"), bytes.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Conformer> read(Path file) {
        List<Conformer> conformers = new ArrayList<>();
        MODALITY.read(file, Settings.DEFAULTS, Notices.IGNORE, conformers::add);
        return conformers;
    }

    static Map<String, Double> score(List<Conformer> samples, List<Conformer> references) {
        return MODALITY.evaluate(
                new Evaluation<>(samples, samples.size(), references, List.of()), Settings.DEFAULTS, Notices.IGNORE);
    }

    static Conformer mirrored(Conformer conformer) {
        float[] xyz = conformer.positions();
        for (int at = 0; at < xyz.length; at += 3) {
            xyz[at] = -xyz[at];
        }
        return conformer.at(xyz);
    }

    /** Returns whether a structure is the isomer that a SMILES string asks for. */
    static boolean shows(String smiles, Conformer structure) {
        Conformer asked = Conformer.ofSmiles(smiles, "");
        return Matches.shows(
                new Topology(asked.molecule()),
                asked.stereo(),
                new Topology(structure.molecule()),
                structure.positions());
    }
}
