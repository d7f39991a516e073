package dev.efm.runtime.internal.wiring;

import com.google.inject.Guice;
import com.google.inject.ProvisionException;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.ExpandOperator;
import dev.efm.api.plugin.InsertionHead;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.plugin.Modality;
import dev.efm.api.plugin.TransportMap;
import dev.efm.api.settings.Settings;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.settings.FlowKeys;
import java.util.Map;
import java.util.random.RandomGenerator;

/** The parts of one model, without its weights. */
public record Assembly(
        Settings settings,
        Modality<?> modality,
        Domain<?> domain,
        Space space,
        ExpandOperator expand,
        Interpolant.Course course,
        Interpolant.Schedule schedule,
        InsertionHead.Law head,
        TransportMap transport,
        Network network) {

    /** Wires a model, or says which of its parts do not fit together. */
    public static Assembly of(Catalog catalog, Settings settings, Map<String, String> description) {
        try {
            return Guice.createInjector(new ModelModule(catalog, settings, description))
                    .getInstance(Assembly.class);
        } catch (ProvisionException e) {
            throw e.getErrorMessages().stream()
                    .map(message -> message.getCause())
                    .filter(RuntimeException.class::isInstance)
                    .map(RuntimeException.class::cast)
                    .findFirst()
                    .orElse(e);
        }
    }

    /**
     * Returns the α that a network is told in a step from {@code start} to {@code end}. One that was trained on grids
     * has seen states that already hold all that is due by the step's end; any other has not.
     */
    public double grown(double start, double end) {
        return schedule.fraction(settings.get(FlowKeys.GRID) > 0 ? end : start);
    }

    /** Returns the prior, drawing from a generator. */
    public Prior prior(RandomGenerator random) {
        double scale = course.scale();
        return (part, rows) -> {
            int width = space.channel(part).width();
            return Gaussians.draw(rows, width, scale, random);
        };
    }
}
