package dev.efm.text;

import dev.efm.api.UserException;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.tensor.Array;
import dev.efm.text.token.Vocabulary;
import java.util.Arrays;
import java.util.function.Consumer;

/** The paper's packing: samples are joined, each ended by [SEP], and cut into blocks that [CLS] opens if there is one. */
final class Blocks implements Consumer<Datum> {
    private final int separator;
    private final int start;
    private final int[] block;
    private final Consumer<Datum> sink;
    private int filled;

    /** Hands on each block once it is full, so the tokens after the last whole block are dropped. */
    Blocks(Vocabulary vocabulary, int size, Consumer<Datum> sink) {
        this.separator = vocabulary.id(Vocabulary.SEPARATOR);
        if (separator == Vocabulary.ABSENT) {
            throw new UserException("text.pack needs a vocabulary with the token " + Vocabulary.SEPARATOR);
        }
        this.block = new int[size];
        this.sink = sink;
        block[0] = vocabulary.id(Vocabulary.OPENER);
        this.start = block[0] == Vocabulary.ABSENT || size == 1 ? 0 : 1;
        this.filled = start;
    }

    @Override
    public void accept(Datum sample) {
        Arrays.stream(sample.values(Part.ELEMENTS).indices()).forEach(this::add);
        add(separator);
    }

    private void add(int id) {
        block[filled++] = id;
        if (filled == block.length) {
            sink.accept(Datum.of(Array.ofIndices(block.clone(), filled)));
            filled = start;
        }
    }
}
