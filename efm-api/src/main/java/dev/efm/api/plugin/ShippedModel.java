package dev.efm.api.plugin;

import java.io.IOException;
import java.io.InputStream;

/** A trained model in a jar, which users sample by its name. */
public interface ShippedModel extends Plugin {
    /** Opens the bytes of the model file. */
    InputStream open() throws IOException;
}
