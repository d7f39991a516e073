package dev.efm.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns the first Ctrl-C, SIGTERM or SIGHUP into a request to stop. A second one ends the JVM as usual.
 *
 * <p>A shutdown hook cannot do this: ONNX Runtime and Spark tear themselves down in hooks of their own, which run at the
 * same time, so the step under way could crash. The JDK's one way to catch a signal is {@code sun.misc.Signal}. It is
 * reached by reflection, since javac warns of every direct use.
 */
final class Interrupts implements AutoCloseable {
    private final Map<String, Object> previous = new HashMap<>();
    private volatile boolean requested;

    /** Starts to catch the signals, of those that this system has and the JVM gives up. */
    synchronized void listen() {
        for (String name : List.of("INT", "TERM", "HUP")) {
            try {
                previous.put(name, swap(name, handler()));
            } catch (ReflectiveOperationException ignored) {
                // Windows has no SIGHUP, and -Xrs withholds all three.
            }
        }
    }

    boolean isRequested() {
        return requested;
    }

    /** Called on a signal's own thread. */
    void request() {
        close();
        requested = true;
    }

    private Object handler() throws ReflectiveOperationException {
        MethodHandle request = MethodHandles.lookup().bind(this, "request", MethodType.methodType(void.class));
        return MethodHandleProxies.asInterfaceInstance(
                Class.forName("sun.misc.SignalHandler"), MethodHandles.dropArguments(request, 0, Object.class));
    }

    /** Installs a handler, and returns the one that it replaces. */
    private static Object swap(String name, Object handler) throws ReflectiveOperationException {
        Class<?> signal = Class.forName("sun.misc.Signal");
        return signal.getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
                .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    }

    @Override
    public synchronized void close() {
        try {
            for (Map.Entry<String, Object> entry : previous.entrySet()) {
                swap(entry.getKey(), entry.getValue());
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot hand a signal back to the JVM", e);
        }
        previous.clear();
    }
}
