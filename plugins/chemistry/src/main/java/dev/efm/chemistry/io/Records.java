package dev.efm.chemistry.io;

import org.openscience.cdk.interfaces.IAtomContainer;
import java.util.function.Supplier;
import dev.efm.api.UserException;

/** Takes the records of one file, whatever its format. */
interface Records {
    /** Takes the record that starts on a line. Its parser throws {@link UserException} with the reason if it is bad. */
    void add(int line, Supplier<IAtomContainer> parser);
}
