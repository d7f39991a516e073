package dev.efm.molecule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.api.data.Verdict;
import dev.efm.api.settings.Settings;
import dev.efm.chemistry.drawing.Grid;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openscience.cdk.interfaces.IAtomContainer;

class MoleculeModalityTest {
    private static final String MIXED = "c1ccccc1O CC.N C(C)(C)(C)(C)C [] CN(C)=O";

    private final MoleculeModality modality = new MoleculeModality();
    private final List<String> heard = new ArrayList<>();

    private byte[] write(String format, List<IAtomContainer> samples) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Sink<IAtomContainer> sink = modality.write(format, out, Map.of())) {
            for (IAtomContainer sample : samples) {
                sink.write(sample);
            }
        }
        return out.toByteArray();
    }

    private List<IAtomContainer> read(Path file) {
        List<IAtomContainer> read = new ArrayList<>();
        modality.read(file, Settings.DEFAULTS, Molecules.into(heard), read::add);
        return read;
    }

    private static Stream<Color> pixels(byte[] png) throws IOException {
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
        return Arrays.stream(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .distinct()
                .mapToObj(Color::new);
    }

    private static boolean isRed(Color colour) {
        return colour.getRed() > 200 && colour.getGreen() < 90 && colour.getBlue() < 90;
    }

    @ParameterizedTest
    @ValueSource(strings = {"smi", "sdf"})
    void invalidGraphsAreWrittenAndThenSkippedOnReading(String format, @TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("samples." + format), write(format, Molecules.all(MIXED)));
        assertThat(read(file)).extracting(modality::verdict).containsExactly(Verdict.VALID, Verdict.FRAGMENTED);
        assertThat(heard).hasSize(4).last().asString().contains("salts or mixtures (1)");
    }

    @Test
    void whatIsDroppedIsSaidOnce(@TempDir Path folder) throws IOException {
        read(Files.writeString(folder.resolve("a.smi"), "N[C@@H](C)O\nC/C=C/C\n[13CH4]\n"));
        assertThat(heard).singleElement().asString().contains("isotopes and stereochemistry");
    }

    @Test
    void aGridShowsOxygenInRed() throws IOException {
        assertThat(pixels(write("png", Molecules.all(MIXED)))).anyMatch(MoleculeModalityTest::isRed);
        assertThat(pixels(write("png", Molecules.all("CCC")))).noneMatch(MoleculeModalityTest::isRed);
        assertThat(new String(write("svg", Molecules.all(MIXED)), StandardCharsets.UTF_8))
                .contains("<svg", "#FF0D0D", "mol5");
    }

    @Test
    void aGridRefusesMoreThanItHolds() {
        assertThatThrownBy(() -> write("png", Collections.nCopies(Grid.MAX_MOLECULES + 1, Molecules.one("C"))))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("at most 400");
    }

    @Test
    void aTraceDrawsEmptyFragmentedAndInvalidGraphs() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        modality.trace(List.of(Molecules.all("[] C.C C#O.C CO(C)C")), List.of("0", "1", "2", "3"), out);
        assertThat(pixels(out.toByteArray())).anyMatch(MoleculeModalityTest::isRed);
    }
}
