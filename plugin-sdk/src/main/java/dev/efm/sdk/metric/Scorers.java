package dev.efm.sdk.metric;

import dev.efm.api.Internal;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;

/** Runs the ONNX models that some metrics score with. */
@Internal
public final class Scorers {
    private Scorers() {}

    /**
     * Returns the first engine that runs ONNX.
     *
     * @param metric what needs it, for the error if there is none
     */
    public static Engine.Onnx engine(ClassLoader loader, String metric) {
        Iterator<Engine> engines = ServiceLoader.load(Engine.class, loader).iterator();
        Set<String> failures = new HashSet<>();
        while (true) {
            try {
                if (!engines.hasNext()) {
                    break;
                }
                Optional<Engine.Onnx> onnx = engines.next().onnx();
                if (onnx.isPresent()) {
                    return onnx.get();
                }
            } catch (ServiceConfigurationError | LinkageError e) {
                // Another engine may do, unless the loader is stuck on this one. 'efm plugins' reports it.
                if (!failures.add(e.toString())) {
                    break;
                }
            }
        }
        throw new UserException(metric + " needs an engine that runs ONNX; add efm-engine-onnx");
    }
}
