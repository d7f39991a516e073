package dev.efm.molecule;

import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.drawing.Grid;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.io.SdfWriter;
import dev.efm.chemistry.smiles.SmilesWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Writes generated molecules in each format. */
final class MoleculeSinks {
    static final List<String> FORMATS = List.of("smi", "sdf", "png", "svg");

    private MoleculeSinks() {}

    static Sink<IAtomContainer> open(String format, OutputStream out) {
        return switch (format) {
            case "smi" -> new Text(out, (graph, number) -> SmilesWriter.write(graph) + "\n");
            case "sdf" -> new Text(out, SdfWriter::write);
            case "png" -> new Picture(out, Grid::png);
            case "svg" -> new Picture(out, Grid::svg);
            default ->
                throw new UserException(
                        "molecules cannot be written as '" + format + "'; use one of " + String.join(", ", FORMATS));
        };
    }

    private interface Painter {
        void paint(List<MolecularGraph> graphs, OutputStream out) throws IOException;
    }

    private static final class Text implements Sink<IAtomContainer> {
        private final OutputStream out;
        private final BiFunction<MolecularGraph, Long, String> spelling;
        private long written;

        Text(OutputStream out, BiFunction<MolecularGraph, Long, String> spelling) {
            this.out = out;
            this.spelling = spelling;
        }

        @Override
        public void write(IAtomContainer sample) throws IOException {
            write(written++, sample);
        }

        @Override
        public void write(long number, IAtomContainer sample) throws IOException {
            out.write(spelling.apply(Containers.graph(sample), number + 1).getBytes(StandardCharsets.UTF_8));
        }

        @Override
        public void close() throws IOException {
            out.flush();
        }
    }

    private static final class Picture implements Sink<IAtomContainer> {
        private final List<MolecularGraph> graphs = new ArrayList<>();
        private final OutputStream out;
        private final Painter painter;
        private boolean isOver;

        Picture(OutputStream out, Painter painter) {
            this.out = out;
            this.painter = painter;
        }

        @Override
        public void write(IAtomContainer sample) {
            if (graphs.size() == Grid.MAX_MOLECULES) {
                isOver = true;
                throw new UserException("a picture holds at most " + Grid.MAX_MOLECULES
                        + " molecules; ask for fewer, or write .smi or .sdf");
            }
            graphs.add(Containers.graph(sample));
        }

        @Override
        public void close() throws IOException {
            if (!isOver) {
                isOver = true;
                painter.paint(graphs, out);
            }
            out.flush();
        }
    }
}
