package dev.efm.cli;

import dev.efm.api.UserException;
import dev.efm.api.settings.Setting;
import dev.efm.runtime.Efm;
import dev.efm.runtime.job.Offer;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code efm plugins}. */
@Command(name = "plugins", description = "List the plugins, recipes and shipped models, or the settings of one.")
final class PluginsCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "A plugin or a recipe.")
    private @Nullable String name;

    @Override
    int run(Efm efm, Console console) throws IOException {
        List<Offer> offers = efm.offers(console);
        List<Offer> chosen = offers.stream()
                .filter(offer -> name == null || offer.name().equals(name))
                .toList();
        if (chosen.isEmpty() && name != null) {
            throw new UserException("nothing is named '" + name + "'; available: "
                    + offers.stream().map(Offer::name).distinct().sorted().collect(Collectors.joining(", ")));
        }
        for (Offer offer : chosen) {
            console.print(
                    String.format(Locale.ROOT, "%-12s %-12s %s", offer.kind(), offer.name(), offer.description()));
            if (name != null) {
                printSettings(console, offer);
            }
        }
        return 0;
    }

    private static void printSettings(Console console, Offer offer) throws IOException {
        for (Setting<?> setting : offer.settings()) {
            String value = offer.values().getOrDefault(setting.key(), String.valueOf(setting.fallback()));
            String distilling = offer.values().get("distill." + setting.key());
            console.print("  " + setting.key() + " = " + value
                    + (distilling == null ? "" : ", and " + distilling + " when distilling") + "  (" + setting.type()
                    + ")\n      " + setting.help());
        }
    }
}
