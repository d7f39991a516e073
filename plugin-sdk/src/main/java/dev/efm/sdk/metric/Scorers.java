package dev.efm.sdk.metric;

import dev.efm.api.Internal;
import dev.efm.api.UserException;
import dev.efm.api.plugin.Engine;
import java.util.ServiceLoader;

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
        return ServiceLoader.load(Engine.class, loader).stream()
                .flatMap(provider -> provider.get().onnx().stream())
                .findFirst()
                .orElseThrow(() -> new UserException(metric + " needs an engine that runs ONNX; add efm-engine-onnx"));
    }
}
