package dev.efm.engine.dl4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.efm.api.tensor.Array;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

class ArenaTest {
    @Test
    void arraysAreFreedWhenReleasedAndAtTheLatestWhenTheRunEnds() {
        Backend.load();
        Arena arena = new Arena();
        INDArray input = arena.load(Array.zeros(2, 3));
        INDArray activation = arena.allocate(false, DataType.FLOAT, 4);
        INDArray output = arena.allocate(true, DataType.FLOAT, 5);

        arena.release(activation);
        assertThat(List.of(input.wasClosed(), activation.wasClosed(), output.wasClosed()))
                .containsExactly(false, true, false);

        arena.close();
        assertThat(List.of(input.wasClosed(), output.wasClosed())).containsOnly(true);
    }
}
