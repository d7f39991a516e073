package dev.efm.model.qm9;

import dev.efm.api.plugin.ShippedModel;
import java.io.IOException;
import java.io.InputStream;

/** A flow map trained on QM9 (Ramakrishnan, Dral, Rupp and von Lilienfeld, 2014). */
public final class Qm9 implements ShippedModel {
    @Override
    public String name() {
        return "qm9";
    }

    @Override
    public String description() {
        return "Small organic molecules of up to nine heavy atoms, trained on QM9.";
    }

    @Override
    public InputStream open() throws IOException {
        InputStream bytes = Qm9.class.getResourceAsStream("qm9.efm");
        if (bytes == null) {
            throw new IOException("its jar lacks qm9.efm");
        }
        return bytes;
    }
}
