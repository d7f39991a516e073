package dev.efm.conformer.file;

import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Internal: writes conformers as SDF or XYZ. Records hold no date, so equal conformers give equal bytes. */
public final class ConformerSink implements Sink<Conformer> {
    /** The extensions that it writes. */
    public static final List<String> FORMATS = List.of("sdf", "xyz");

    private final OutputStream out;
    private final boolean isSdf;

    /** Starts writing in one of {@link #FORMATS}. */
    public ConformerSink(String format, OutputStream out) {
        if (!FORMATS.contains(format)) {
            throw new UserException(
                    "conformers cannot be written as '" + format + "'; use one of " + String.join(", ", FORMATS));
        }
        this.out = out;
        this.isSdf = format.equals("sdf");
    }

    @Override
    public void write(Conformer sample) throws IOException {
        float[] xyz = sample.requirePositions();
        StringBuilder text = new StringBuilder();
        if (isSdf) {
            SdfRecord.append(sample, xyz, text);
        } else {
            Molecule molecule = sample.molecule();
            text.append(molecule.size())
                    .append('\n')
                    .append(Columns.oneLine(sample.title()))
                    .append('\n');
            for (int atom = 0; atom < molecule.size(); atom++) {
                Columns.left(text, molecule.symbol(atom), 2);
                for (int k = 0; k < 3; k++) {
                    Columns.decimal(text.append(' '), xyz[3 * atom + k]);
                }
                text.append('\n');
            }
        }
        out.write(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() throws IOException {
        out.flush();
    }
}
