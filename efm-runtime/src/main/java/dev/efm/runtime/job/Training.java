package dev.efm.runtime.job;

import dev.efm.api.Internal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What to train. Each setter changes this request and returns it. */
public final class Training {
    private final String source;
    private final boolean distills;
    private final Path output;
    private final List<Path> data = new ArrayList<>();
    private final Map<String, String> settings = new LinkedHashMap<>();
    private @Nullable Path validation;
    private @Nullable Path config;
    private @Nullable String warmStart;
    private boolean refines;
    private boolean resume;
    private boolean force;

    private Training(String source, boolean distills, Path output) {
        this.source = source;
        this.distills = distills;
        this.output = output;
    }

    /** Trains from data. The source is a recipe's name, or a YAML or properties file with the key {@code recipe}. */
    public static Training of(String recipeOrConfig, Path output) {
        return new Training(recipeOrConfig, false, output);
    }

    /** Distils a flow map from a frozen teacher: a model file, or the name of a shipped model. */
    public static Training distilling(String teacher, Path output) {
        return new Training(teacher, true, output);
    }

    /** Writes a copy of a model of real vectors with a refiner: a second stage that {@code sample.refine-steps} runs. */
    public static Training refining(String model, Path output) {
        Training job = new Training(model, true, output);
        job.refines = true;
        return job;
    }

    /** Adds a file of training data. */
    public Training data(Path file) {
        data.add(file);
        return this;
    }

    /** Takes the validation loss on this file, and not on a part held out from the training data. */
    public Training validation(Path file) {
        validation = file;
        return this;
    }

    /** Lays a YAML or properties file over the recipe's or the teacher's settings. */
    public Training config(Path file) {
        config = file;
        return this;
    }

    /** Sets one setting, over the recipe and any file. */
    public Training set(String key, Object value) {
        settings.put(key, value.toString());
        return this;
    }

    /** Starts from the weights of a model file or shipped model. */
    public Training warmStart(String model) {
        warmStart = model;
        return this;
    }

    /** Sets whether to go on from {@link #checkpoint()}. */
    public Training resume(boolean value) {
        resume = value;
        return this;
    }

    /** Sets whether an existing model or checkpoint may be overwritten. */
    public Training force(boolean value) {
        force = value;
        return this;
    }

    /** Returns the recipe, configuration file or teacher. */
    @Internal
    public String source() {
        return source;
    }

    /** Returns whether {@link #source()} is a model: a teacher, or one to refine. */
    @Internal
    public boolean distills() {
        return distills;
    }

    /** Returns whether a refiner is trained. */
    @Internal
    public boolean refines() {
        return refines;
    }

    /** Returns the model file to write. */
    public Path output() {
        return output;
    }

    /** Returns the checkpoint beside the model. It is a model file too, and can be sampled while training goes on. */
    public Path checkpoint() {
        return output.resolveSibling(output.getFileName() + ".checkpoint");
    }

    /** Returns the files of training data. */
    @Internal
    public List<Path> dataFiles() {
        return List.copyOf(data);
    }

    /** Returns the file of validation data, if there is one. */
    @Internal
    public Optional<Path> validationFile() {
        return Optional.ofNullable(validation);
    }

    /** Returns the file given to {@link #config}, if there is one. */
    @Internal
    public Optional<Path> configFile() {
        return Optional.ofNullable(config);
    }

    /** Returns the settings given to {@link #set}. */
    @Internal
    public Map<String, String> settings() {
        return Map.copyOf(settings);
    }

    /** Returns the model to start from, if there is one. */
    @Internal
    public Optional<String> warmStartModel() {
        return Optional.ofNullable(warmStart);
    }

    /** Returns whether to go on from the checkpoint. */
    @Internal
    public boolean resumes() {
        return resume;
    }

    /** Returns whether existing files may be overwritten. */
    @Internal
    public boolean forces() {
        return force;
    }
}
