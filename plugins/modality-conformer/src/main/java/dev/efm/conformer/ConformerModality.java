package dev.efm.conformer;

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
import dev.efm.chemistry.io.MoleculeReader;
import dev.efm.conformer.file.ConformerSink;
import dev.efm.conformer.network.Networks;
import dev.efm.conformer.score.ConformerScores;
import dev.efm.conformer.score.Ensembles;
import dev.efm.conformer.score.Soundness;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Import;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Internal: the {@code conformer} modality, public for {@link java.util.ServiceLoader}. */
public final class ConformerModality implements Modality<Conformer> {
    /** Makes the plugin. */
    public ConformerModality() {}

    @Override
    public String name() {
        return "conformer";
    }

    @Override
    public String description() {
        return "3D structures of given molecules, trained on SDF ensembles.";
    }

    @Override
    public List<Setting<?>> settings() {
        List<Setting<?>> all = new ArrayList<>(ConformerDomain.SETTINGS);
        all.addAll(Networks.settings());
        all.addAll(ConformerScores.settings());
        return List.copyOf(all);
    }

    @Override
    public Class<Conformer> sampleType() {
        return Conformer.class;
    }

    @Override
    public List<Recipe> recipes() {
        return Networks.recipes();
    }

    @Override
    public void read(Path file, Settings settings, Notices notices, Consumer<Conformer> sink) {
        MoleculeReader.read(file, notices, entry -> {
            try {
                sink.accept(Import.of(entry.molecule(), entry.place()));
            } catch (UserException e) {
                notices.skipped(entry.place(), String.valueOf(e.getMessage()));
            }
        });
    }

    @Override
    public Map<String, String> describe(List<Conformer> data, Settings settings) {
        return Repertoire.learn(data).description();
    }

    @Override
    public Domain<Conformer> domain(Map<String, String> description, Settings settings) {
        return new ConformerDomain(Repertoire.parse(description), settings);
    }

    @Override
    public List<String> formats() {
        return ConformerSink.FORMATS;
    }

    @Override
    public Sink<Conformer> write(String format, OutputStream out, Map<String, String> description) {
        return new ConformerSink(format, out);
    }

    @Override
    public Verdict verdict(Conformer sample) {
        return Soundness.of(sample);
    }

    @Override
    public List<Conformer> promptsFor(List<Conformer> reference) {
        return new Ensembles(reference).prompts();
    }

    @Override
    public Map<String, Double> evaluate(Evaluation<Conformer> evaluation, Settings settings, Notices notices) {
        return ConformerScores.of(evaluation, settings, notices);
    }
}
