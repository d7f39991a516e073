package dev.efm.runtime.internal.training;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.settings.Settings;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.settings.ConfigFile;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.Resolver;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.runtime.job.Training;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a training run: the recipe's or the teacher's, then a file's, then the user's own.
 *
 * @param recipe the name of the recipe, or of the teacher's
 */
public record RunSettings(String recipe, Settings settings) {
    private static final String RECIPE = "recipe";
    private static final String DISTILL = "distill.";
    private static final String REFINE = "refine.";

    /**
     * A resumed run starts from its checkpoint's settings alone. The user need not repeat them, and a setting that the
     * recipe has gained since does not reach it.
     */
    static RunSettings of(
            Catalog catalog, Training job, @Nullable ModelInfo teacher, @Nullable ModelInfo resumed, Notices notices) {
        Map<String, String> user = new TreeMap<>();
        String recipe = job.source();
        if (teacher == null && ConfigFile.isConfig(recipe)) {
            user.putAll(ConfigFile.read(Path.of(recipe), notices));
            recipe = user.remove(RECIPE);
            if (recipe == null) {
                throw new UserException(job.source() + " needs the key 'recipe'; available: " + recipeNames(catalog));
            }
        }
        job.configFile().ifPresent(file -> user.putAll(ConfigFile.read(file, notices)));
        user.putAll(job.settings());
        if (teacher != null) {
            catalog.require(job.source(), teacher, Set.of());
        }
        if (resumed != null) {
            catalog.require(job.checkpoint().toString(), resumed, Set.of());
        }
        String name = teacher == null ? recipe : teacher.recipe();
        Map<String, String> base;
        if (resumed != null && resumed.recipe().equals(name)) {
            base = new TreeMap<>(resumed.settings());
        } else {
            base = teacher == null ? ofRecipe(catalog, recipe) : ofTeacher(catalog, teacher, job.refines());
        }
        if (!Collections.disjoint(user.keySet(), TrainKeys.BUDGET)) {
            base.keySet().removeAll(TrainKeys.BUDGET);
        }
        Settings settings = Resolver.resolve(catalog, base, user);
        if (FlowKeys.isRefiner(settings) != job.refines()) {
            throw new UserException("objective=refiner is the objective of efm refine, and of no other command");
        }
        return new RunSettings(name, settings);
    }

    /** Returns the values that a recipe starts a run with. */
    public static Map<String, String> ofRecipe(Catalog catalog, String name) {
        Catalog.OwnedRecipe owned = catalog.recipes().get(name);
        if (owned == null) {
            throw new UserException("no recipe is named '" + name + "'; available: " + recipeNames(catalog)
                    + ". A settings file must end in .yaml, .yml or .properties" + catalog.faults());
        }
        Map<String, String> values = new TreeMap<>(owned.recipe().settings());
        values.put(Kind.MODALITY.key(), owned.modality().name());
        return values;
    }

    private static Map<String, String> ofTeacher(Catalog catalog, ModelInfo teacher, boolean refines) {
        String prefix = refines ? REFINE : DISTILL;
        Map<String, String> values = new TreeMap<>(teacher.settings());
        if (refines) {
            values.put(FlowKeys.OBJECTIVE.key(), FlowKeys.REFINER);
        }
        values.replace(FlowKeys.OBJECTIVE.key(), "diagonal", "semigroup");
        Catalog.OwnedRecipe owned = catalog.recipes().get(teacher.recipe());
        if (owned != null) {
            Map<String, String> recipe = owned.recipe().settings();
            TrainKeys.BUDGET.forEach(key -> values.put(key, recipe.getOrDefault(key, "0")));
            recipe.forEach((key, value) -> {
                if (key.startsWith(prefix)) {
                    values.put(key.substring(prefix.length()), value);
                }
            });
        }
        return values;
    }

    private static String recipeNames(Catalog catalog) {
        return catalog.recipes().isEmpty()
                ? "none"
                : String.join(", ", catalog.recipes().keySet());
    }

    /** Refuses to resume a checkpoint that was made with other settings, naming each difference. */
    void checkResumes(Catalog catalog, ModelInfo checkpoint, Path file) {
        Settings was = Resolver.resolve(catalog, checkpoint.settings(), Map.of());
        List<String> differences = new ArrayList<>();
        settings.values().forEach((key, now) -> {
            String before = was.values().get(key);
            if (before != null && !now.equals(before) && !TrainKeys.FREE_ON_RESUME.contains(key)) {
                differences.add(key + " was " + before + " and is now " + now);
            }
        });
        if (!differences.isEmpty()) {
            throw new UserException("cannot resume " + file + " with other settings: " + String.join("; ", differences)
                    + ". To start a new run from its weights, give it to --from");
        }
    }
}
