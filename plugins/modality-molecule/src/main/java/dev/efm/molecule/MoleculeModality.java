package dev.efm.molecule;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Recipe;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Verdict;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.drawing.Trace;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.io.MoleculeReader;
import dev.efm.molecule.network.Networks;
import dev.efm.molecule.score.MoleculeScores;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.openscience.cdk.interfaces.IAtom;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Internal: the {@code molecule} modality, public for {@link java.util.ServiceLoader}. */
public final class MoleculeModality implements Modality<IAtomContainer> {
    private static final Setting<Integer> MAX_ATOMS = Setting.integer(
            "molecule.max-atoms",
            0,
            0,
            MolecularGraph.MAX_ATOMS,
            "The most heavy atoms in a molecule; 0 takes the largest in the data.");

    /** Makes the plugin. */
    public MoleculeModality() {}

    @Override
    public String name() {
        return "molecule";
    }

    @Override
    public String description() {
        return "Molecular graphs, from SMILES, CSV or SDF files.";
    }

    @Override
    public List<Setting<?>> settings() {
        List<Setting<?>> all = new ArrayList<>(List.of(
                MAX_ATOMS,
                MoleculeDomain.SCAFFOLD_SHARE,
                MoleculeDomain.ORDER,
                MoleculeDomain.FRAGMENTS,
                MoleculeDomain.AROMATIC_COPIES,
                MoleculeScores.CHEMNET));
        all.addAll(Networks.settings());
        return List.copyOf(all);
    }

    @Override
    public Class<IAtomContainer> sampleType() {
        return IAtomContainer.class;
    }

    @Override
    public List<Recipe> recipes() {
        return Networks.recipes();
    }

    @Override
    public void read(Path file, Settings settings, Notices notices, Consumer<IAtomContainer> sink) {
        Set<String> dropped = new TreeSet<>();
        AtomicLong mixtures = new AtomicLong();
        MoleculeReader.read(file, notices, entry -> {
            if (entry.graph().fragments().size() > 1) {
                mixtures.incrementAndGet();
            }
            if (entry.molecule().stereoElements().iterator().hasNext()) {
                dropped.add("stereochemistry");
            }
            for (IAtom atom : entry.molecule().atoms()) {
                if (atom.getMassNumber() != null) {
                    dropped.add("isotopes");
                }
            }
            try {
                sink.accept(Containers.packed(entry.graph()));
            } catch (UserException e) {
                notices.skipped(entry.place(), String.valueOf(e.getMessage()));
            }
        });
        String name = file.toString().equals("-") ? "standard input" : file.toString();
        if (!dropped.isEmpty()) {
            notices.note(name + " has " + String.join(" and ", dropped) + ", which a molecule model drops");
        }
        if (mixtures.get() > 0 && settings.get(MoleculeDomain.FRAGMENTS).equals("all")) {
            notices.note(name + " has salts or mixtures (" + mixtures + "), which are kept whole; training with --set "
                    + MoleculeDomain.FRAGMENTS.key() + "=largest learns only the largest piece of each");
        }
    }

    @Override
    public Map<String, String> describe(List<IAtomContainer> data, Settings settings) {
        Stream<MolecularGraph> graphs = data.stream().map(sample -> MoleculeDomain.learned(sample, settings));
        return Vocabulary.learn(graphs, settings.get(MAX_ATOMS)).description();
    }

    @Override
    public Domain<IAtomContainer> domain(Map<String, String> description, Settings settings) {
        return new MoleculeDomain(Vocabulary.parse(description), settings);
    }

    @Override
    public List<String> formats() {
        return MoleculeSinks.FORMATS;
    }

    @Override
    public Sink<IAtomContainer> write(String format, OutputStream out, Map<String, String> description) {
        return MoleculeSinks.open(format, out);
    }

    @Override
    public Verdict verdict(IAtomContainer sample) {
        MolecularGraph graph = Containers.graph(sample);
        if (Sanitizer.fault(graph).isPresent()) {
            return Verdict.INVALID;
        }
        return graph.fragments().size() == 1 ? Verdict.VALID : Verdict.FRAGMENTED;
    }

    @Override
    public Map<String, Double> evaluate(Evaluation<IAtomContainer> evaluation, Settings settings, Notices notices) {
        return MoleculeScores.of(evaluation, settings, notices);
    }

    @Override
    public void trace(List<List<IAtomContainer>> rows, List<String> captions, OutputStream out) throws IOException {
        Trace.png(
                rows.stream()
                        .map(row -> row.stream().map(Containers::graph).toList())
                        .toList(),
                captions,
                out);
    }
}
