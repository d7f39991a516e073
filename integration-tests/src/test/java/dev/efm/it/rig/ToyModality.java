package dev.efm.it.rig;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.data.Recipe;
import dev.efm.api.data.Sink;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A modality whose samples are data themselves, with any space, network and built-in data. */
public record ToyModality(Space space, Network network, List<Datum> builtInData)
        implements Modality<Datum>, Domain<Datum> {
    @Override
    public String name() {
        return "toy";
    }

    @Override
    public String description() {
        return "Data for tests.";
    }

    @Override
    public Class<Datum> sampleType() {
        return Datum.class;
    }

    @Override
    public List<Recipe> recipes() {
        return List.of(new Recipe(
                "toy",
                description(),
                Map.of(
                        "expand",
                        space.parts().contains(Part.PAIRS) ? "graph" : "concat",
                        "insertion",
                        "count",
                        "interpolant",
                        "linear",
                        "transport",
                        space.channel(Part.ELEMENTS).categorical() ? "denoiser" : "velocity")));
    }

    @Override
    public void read(Path file, Settings settings, Notices notices, Consumer<Datum> sink) {
        throw new UserException("toy data has no files");
    }

    @Override
    public Map<String, String> describe(List<Datum> data, Settings settings) {
        return Map.of();
    }

    @Override
    public Domain<Datum> domain(Map<String, String> description, Settings settings) {
        return this;
    }

    @Override
    public List<String> formats() {
        return List.of();
    }

    @Override
    public Sink<Datum> write(String format, OutputStream out, Map<String, String> description) {
        throw new UserException("toy data has no files");
    }

    @Override
    public Map<String, Double> evaluate(Evaluation<Datum> evaluation, Settings settings, Notices notices) {
        throw new UserException("toy data has no metrics");
    }

    @Override
    public Network network(Interpolant.Course course) {
        return network;
    }

    @Override
    public Datum encode(Datum sample) {
        return sample;
    }

    @Override
    public Datum decode(Datum datum) {
        return datum;
    }
}
