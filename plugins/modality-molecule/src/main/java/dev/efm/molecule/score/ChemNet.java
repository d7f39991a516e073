package dev.efm.molecule.score;

import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import dev.efm.api.tensor.Array;
import dev.efm.api.tensor.Program;
import dev.efm.sdk.metric.Scorers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The network behind FCD (Preuer et al., 2018), as an ONNX model from {@code smiles}, one-hot tokens [B, length, 35], to
 * {@code activations} [B, width].
 */
final class ChemNet implements AutoCloseable {
    private static final String INPUT = "smiles";
    private static final String OUTPUT = "activations";
    private static final List<String> TOKENS =
            List.of("C N O H F Cl P B Br S I Si # ( ) + - 1 2 3 4 5 6 7 8 = [ ] @ c n o s X .".split(" "));
    private static final int UNKNOWN = TOKENS.indexOf("X");
    /** The padding changes the activations, so it is part of the definition. */
    private static final int PADDED_LENGTH = 350;

    private static final int BATCH = 64;
    private static final long MAX_BYTES = 64L << 20;

    private final Program program;
    private final String file;

    private ChemNet(Program program, String file) {
        this.program = program;
        this.file = file;
    }

    static ChemNet open(String file) {
        byte[] model;
        try {
            if (Files.size(Path.of(file)) > MAX_BYTES) {
                throw notChemNet(file);
            }
            model = Files.readAllBytes(Path.of(file));
        } catch (IOException | InvalidPathException e) {
            throw new UserException("cannot read " + file + ", the ChemNet file; tools/convert_chemnet.py makes it", e);
        }
        Engine.Onnx onnx = Scorers.engine(ChemNet.class.getClassLoader(), "FCD");
        Program program;
        try {
            program = onnx.open(model, Map.of());
        } catch (UserException e) {
            throw new UserException(file + ": " + e.getMessage(), e);
        }
        if (!program.inputs().equals(Set.of(INPUT))) {
            program.close();
            throw notChemNet(file);
        }
        return new ChemNet(program, file);
    }

    /** Returns a row for each SMILES string. */
    List<float[]> activations(List<String> smiles) {
        int length = smiles.stream().mapToInt(text -> text.length() + 1).reduce(PADDED_LENGTH, Math::max);
        return IntStream.range(0, (smiles.size() + BATCH - 1) / BATCH)
                .parallel()
                .mapToObj(k -> run(smiles.subList(k * BATCH, Math.min(smiles.size(), (k + 1) * BATCH)), length))
                .flatMap(List::stream)
                .toList();
    }

    private List<float[]> run(List<String> batch, int length) {
        float[] oneHot = new float[batch.size() * length * TOKENS.size()];
        for (int row = 0; row < batch.size(); row++) {
            String text = batch.get(row) + ".";
            int position = row * length;
            int at = 0;
            while (at < text.length()) {
                int width = at + 1 < text.length() && TOKENS.contains(text.substring(at, at + 2)) ? 2 : 1;
                int token = TOKENS.indexOf(text.substring(at, at + width));
                oneHot[position++ * TOKENS.size() + (token < 0 ? UNKNOWN : token)] = 1;
                at += width;
            }
        }
        Array result = program.run(Map.of(INPUT, Array.of(oneHot, batch.size(), length, TOKENS.size())))
                .get(OUTPUT);
        if (result == null || result.isIndices() || result.shape().length != 2 || result.extent(0) != batch.size()) {
            throw notChemNet(file);
        }
        int width = result.extent(1);
        return IntStream.range(0, batch.size())
                .mapToObj(row -> Arrays.copyOfRange(result.floats(), row * width, (row + 1) * width))
                .toList();
    }

    private static UserException notChemNet(String file) {
        return new UserException(file + " is not ChemNet as tools/convert_chemnet.py writes it");
    }

    @Override
    public void close() {
        program.close();
    }
}
