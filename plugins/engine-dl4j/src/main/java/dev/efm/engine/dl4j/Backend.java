package dev.efm.engine.dl4j;

import dev.efm.api.UserException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import org.nd4j.common.config.ND4JClassLoading;
import org.nd4j.linalg.factory.Nd4j;

/** ND4J's process-wide state. */
final class Backend {
    private Backend() {}

    /** Loads the native libraries, and keeps their work on the calling thread. */
    static synchronized void load() {
        // A plugin's jars need not be visible to the thread's context class loader, where ND4J looks by default.
        ND4JClassLoading.setNd4jClassloader(Backend.class.getClassLoader());
        try {
            Nd4j.getEnvironment().setMaxMasterThreads(1);
            Nd4j.getEnvironment().setMaxThreads(1);
            Nd4j.factory().blas().setMaxThreads(1);
        } catch (LinkageError e) {
            throw new UserException(
                    "engine dl4j cannot load its native libraries on " + System.getProperty("os.name") + " "
                            + System.getProperty("os.arch") + "; build EFM on this platform, or use --engine onnx",
                    e);
        }
    }

    /** Drops what this thread writes to standard output meanwhile: SameDiff prints each operator it differentiates. */
    static synchronized void silently(Runnable work) {
        PrintStream original = System.out;
        Thread muted = Thread.currentThread();
        OutputStream others = new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                if (!Thread.currentThread().equals(muted)) {
                    original.write(bytes, offset, length);
                    original.flush();
                }
            }
        };
        System.setOut(new PrintStream(others, true, Charset.defaultCharset()));
        try {
            work.run();
        } finally {
            System.setOut(original);
        }
    }
}
