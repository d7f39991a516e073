package dev.efm.chemistry.io;

import dev.efm.api.UserException;
import java.util.function.Supplier;
import org.openscience.cdk.interfaces.IAtomContainer;

/** Takes the records of one file, whatever its format. */
interface Records {
    /** Takes the record that starts on a line. Its parser throws {@link UserException} with the reason if it is bad. */
    void add(int line, Supplier<IAtomContainer> parser);
}
