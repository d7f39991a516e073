package dev.efm.runtime.internal.training;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Modality;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Channel;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.archive.Checkpoint;
import dev.efm.runtime.internal.archive.ModelFile;
import dev.efm.runtime.internal.batch.Weights;
import dev.efm.runtime.internal.parallel.Workers;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.sampling.Graphs;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.Resolver;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.internal.wiring.Assembly;
import dev.efm.runtime.job.Stage;
import dev.efm.runtime.job.Training;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a run starts from: its model, data, teacher and initial weights.
 *
 * @param refined the model that gets the trained weights as its refiner, if that is what is trained
 * @param earlier the stages that the initial weights went through
 * @param teacherWeights the teacher's weights, under their names as inputs
 */
record Setup(
        String recipe,
        Assembly model,
        Graphs graphs,
        Corpus corpus,
        String fingerprint,
        @Nullable Assembly teacher,
        Map<String, Array> teacherWeights,
        Map<String, Array> weights,
        List<Stage> earlier,
        @Nullable Checkpoint checkpoint,
        Map<String, String> artifacts,
        @Nullable ModelFile refined) {

    /** Makes the cheap checks first, so that a mistake is found before the data is read. */
    static Setup of(Catalog catalog, Training job, Notices notices, Workers workers) {
        ModelFile teacherFile = job.distills() ? ModelFile.open(catalog, job.source()) : null;
        Destination.check(catalog, job);
        ModelFile resumed =
                job.resumes() ? ModelFile.open(catalog, job.checkpoint().toString()) : null;
        RunSettings run = RunSettings.of(
                catalog,
                job,
                teacherFile == null ? null : teacherFile.info(),
                resumed == null ? null : resumed.info(),
                notices);
        Settings settings = run.settings();
        Budget.of(settings);

        if (resumed != null) {
            run.checkResumes(catalog, resumed.info(), job.checkpoint());
        }
        ModelFile start =
                job.warmStartModel().map(name -> ModelFile.open(catalog, name)).orElse(teacherFile);
        Modality<?> modality = catalog.get(Kind.MODALITY, settings.get(Kind.MODALITY.choice()));
        Stream.of(start, teacherFile).filter(Objects::nonNull).forEach(file -> checkModality(file, modality));

        ModelFile described = teacherFile != null ? teacherFile : resumed != null ? resumed : start;
        Corpus corpus = Corpus.read(
                modality,
                new Corpus.Request(
                        job,
                        settings,
                        described == null ? null : described.info().description(),
                        notices,
                        workers));
        Assembly model = Assembly.of(catalog, settings, corpus.description());
        Graphs graphs = Graphs.of(model, FlowKeys.isFlowMap(settings));
        if (job.refines() && model.space().channels().values().stream().anyMatch(Channel::categorical)) {
            throw new UserException("a refiner polishes real vectors, and " + job.source() + " generates classes");
        }
        Assembly teacher = teacherFile == null || job.refines() ? null : teacher(catalog, teacherFile, model);
        Map<String, Array> teacherWeights =
                teacherFile == null ? Map.of() : Weights.prefixed(Weights.TEACHER, teacherFile.weights());
        String fingerprint = corpus.fingerprint(model.space(), teacherWeights);

        Map<String, Array> weights = Weights.initial(graphs.parameters(), settings.get(TrainKeys.SEED));
        List<Stage> earlier = List.of();
        if (resumed != null) {
            earlier = stagesBefore(resumed, job, corpus, fingerprint);
            graphs.checkFits(resumed.weights());
            weights = resumed.weights();
        } else if (start != null) {
            // A refiner's weights are not carried into a later run.
            earlier = (job.refines() && teacherFile != null ? teacherFile : start)
                    .info().stages().stream()
                            .filter(stage -> !stage.objective().equals(FlowKeys.REFINER))
                            .toList();
            warmStart(graphs, weights, start, job, notices);
        } else {
            weights.putAll(Weights.prefixed(Weights.NETWORK, model.domain().startingWeights(corpus.training())));
            graphs.checkFits(weights);
        }
        return new Setup(
                run.recipe(),
                model,
                graphs,
                corpus,
                fingerprint,
                teacher,
                teacherWeights,
                weights,
                earlier,
                resumed == null ? null : resumed.checkpoint(),
                catalog.artifacts(settings),
                job.refines() ? teacherFile : null);
    }

    Lesson lesson() {
        return new Lesson(model, graphs, teacher, teacherWeights);
    }

    /** Returns the stages before the one that is resumed, which must have had the same data. */
    private static List<Stage> stagesBefore(ModelFile resumed, Training job, Corpus corpus, String fingerprint) {
        List<Stage> stages = resumed.info().stages();
        if (resumed.checkpoint() == null || stages.isEmpty()) {
            throw new UserException("cannot resume " + job.checkpoint() + ": it holds no optimiser state");
        }
        Stage last = stages.get(stages.size() - 1);
        if (!last.fingerprint().equals(fingerprint)) {
            throw new UserException("cannot resume " + job.checkpoint() + " with other data"
                    + (job.distills() ? " or another teacher" : "")
                    + ": it was trained on " + last.records() + " examples from " + last.data() + ", and the "
                    + corpus.training().size() + " from " + corpus.names() + " differ");
        }
        return stages.subList(0, stages.size() - 1);
    }

    private static void checkModality(ModelFile file, Modality<?> modality) {
        String name = file.info().settings().get(Kind.MODALITY.key());
        if (!modality.name().equals(name)) {
            throw new UserException("a " + name + " model cannot start or teach a " + modality.name() + " model");
        }
    }

    private static Assembly teacher(Catalog catalog, ModelFile file, Assembly student) {
        Map<String, String> values = new TreeMap<>(student.settings().values());
        values.keySet().removeIf(key -> !FlowKeys.isForSampling(key));
        file.info().settings().forEach(values::putIfAbsent);
        Assembly teacher = Assembly.of(
                catalog,
                Resolver.resolve(catalog, values, Map.of()),
                file.info().description());
        Graphs.of(teacher, file.info().flowMap()).checkFits(file.weights());
        if (teacher.course().scale() != student.course().scale()) {
            throw new UserException("a student needs its teacher's prior scale, "
                    + teacher.course().scale() + ", not " + student.course().scale());
        }
        return teacher;
    }

    /** Takes the weights that have the same name and shape. A student may share none with its teacher. */
    private static void warmStart(
            Graphs graphs, Map<String, Array> weights, ModelFile start, Training job, Notices notices) {
        List<String> taken = graphs.parameters().entrySet().stream()
                .filter(entry -> Weights.fits(entry.getValue(), start.weights().get(entry.getKey())))
                .map(Map.Entry::getKey)
                .toList();
        if (taken.isEmpty() && job.warmStartModel().isPresent()) {
            throw new UserException("cannot start from " + job.warmStartModel().get()
                    + ": its network shares no weights with this one");
        }
        taken.forEach(
                name -> weights.put(name, Objects.requireNonNull(start.weights().get(name))));
        if (taken.size() < weights.size()) {
            notices.note("only " + taken.size() + " of " + weights.size()
                    + " weight tensors fit the earlier model; the rest start afresh");
        }
    }
}
