package dev.efm.runtime.internal.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.state.Channel;
import dev.efm.api.state.Condition;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleFileTest {
    @Test
    void examplesComeBackWholeAndNoFileIsLeft(@TempDir Path directory) {
        Datum plain = Datum.of(Array.ofIndices(new int[] {4}, 1));
        Datum rich = Datum.of(Array.ofIndices(new int[] {1, 2}, 2))
                .withCondition("größe", new Condition(Part.ELEMENTS, Array.of(new float[] {0.5f, -3}, 2, 1)))
                .withGiven(i -> i == 1)
                .withClosedGaps(gap -> gap == 1);

        List<Datum> kept =
                ExampleFile.of(Space.of(Channel.classes(5), 2), directory, List.of(plain, rich, plain)::forEach);

        assertThat(kept).usingRecursiveFieldByFieldElementComparator().containsExactly(plain, rich, plain);
        assertThat(directory).isEmptyDirectory();
    }
}
