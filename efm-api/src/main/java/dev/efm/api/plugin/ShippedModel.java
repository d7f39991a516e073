package dev.efm.api.plugin;

import java.io.IOException;
import java.io.InputStream;

/** A trained model in a jar, which users sample by its name. */
public interface ShippedModel extends Plugin {
    /** Opens the bytes of the model file. By default that is the resource {@code NAME.efm} in this class's package. */
    default InputStream open() throws IOException {
        InputStream bytes = getClass().getResourceAsStream(name() + ".efm");
        if (bytes == null) {
            throw new IOException("its jar lacks " + name() + ".efm");
        }
        return bytes;
    }
}
