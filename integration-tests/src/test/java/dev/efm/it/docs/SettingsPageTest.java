package dev.efm.it.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.Notices;
import dev.efm.api.settings.Setting;
import dev.efm.runtime.Efm;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.internal.settings.FlowKeys;
import dev.efm.runtime.internal.settings.TrainKeys;
import dev.efm.runtime.job.Offer;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps docs/settings.md equal to what the runtime and the plugins declare. */
class SettingsPageTest {
    private static final Path PAGE = Path.of(System.getProperty("basedir", "integration-tests"), "../docs/settings.md");
    private static final String UPDATE = "efm.update-docs";
    private static final String INTRODUCTION = """
            # Settings

            A run takes its recipe's values, then those of a YAML or properties file, then `--set KEY=VALUE`. What none
            of them sets has the default below. `efm plugins RECIPE` prints the values that one recipe ends up with. A
            recipe's keys that start with `distill.` or `refine.` replace the others in that command.

            This page is generated from the declarations, and the build fails if it differs from them. To rewrite it:

                mvn package -pl integration-tests -am -Dtest=SettingsPageTest -Dsurefire.failIfNoSpecifiedTests=false -D%s
            """.formatted(UPDATE);

    @Test
    void thePageSaysWhatIsDeclared() throws IOException {
        String page = page();
        if (System.getProperty(UPDATE) != null) {
            Files.writeString(PAGE, page);
        }
        assertThat(Files.readString(PAGE))
                .as("docs/settings.md, which says at its top how to rewrite it")
                .isEqualToNormalizingNewlines(page);
    }

    private static String page() {
        List<Offer> offers;
        try (Efm efm = Efm.builder().build()) {
            offers = efm.offers(Notices.IGNORE);
        }
        StringBuilder page = new StringBuilder(INTRODUCTION);
        page.append("\n## Training\n").append(table(TrainKeys.ALL));
        page.append("\n## Objectives, times and sampling\n").append(table(FlowKeys.ALL));
        for (Kind<?> kind : Kind.OF_MODEL) {
            page.append("\n## The choices of `").append(kind.key()).append("`\n");
            Map<List<Setting<?>>, String> shown = new HashMap<>();
            for (Offer offer : ofKind(offers, kind.key())) {
                page.append(heading(offer));
                if (!offer.settings().isEmpty()) {
                    String twin = shown.putIfAbsent(offer.settings(), offer.name());
                    page.append(twin == null ? table(offer.settings()) : "\nIt has the settings of `" + twin + "`.\n");
                }
            }
        }
        page.append("\n## Recipes\n");
        for (Offer recipe : ofKind(offers, "recipe")) {
            page.append(heading(recipe)).append('\n');
            new TreeMap<>(recipe.values()).forEach((key, value) -> page.append("    " + key + "=" + value + "\n"));
        }
        return page.toString();
    }

    private static List<Offer> ofKind(List<Offer> offers, String kind) {
        return offers.stream().filter(offer -> offer.kind().equals(kind)).toList();
    }

    private static String heading(Offer offer) {
        return "\n### `" + offer.name() + "`\n\n" + offer.description() + "\n";
    }

    private static String table(List<Setting<?>> settings) {
        StringBuilder table = new StringBuilder("\n| Key | Default | Takes | Meaning |\n|---|---|---|---|\n");
        for (Setting<?> setting : settings) {
            Object fallback = setting.fallback();
            String value = fallback instanceof Double number
                    ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                    : fallback.toString();
            table.append(Stream.of("`" + setting.key() + "`", value, setting.type(), setting.help())
                    .map(cell -> cell.replace("|", "\\|").replace("<", "&lt;"))
                    .collect(Collectors.joining(" | ", "| ", " |\n")));
        }
        return table.toString();
    }
}
