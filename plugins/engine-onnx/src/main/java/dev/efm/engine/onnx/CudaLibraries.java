package dev.efm.engine.onnx;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the libraries that the CUDA provider loads. The system's loader names only the first that it misses.
 *
 * @param driver the file name of the driver's library
 * @param toolkit the file names of the others
 * @param variable the environment variable that adds directories to the search
 * @param present whether the system's loader would find a file name
 */
record CudaLibraries(String driver, List<String> toolkit, String variable, Predicate<String> present) {
    static CudaLibraries ofThisMachine() {
        if (System.getProperty("os.name", "").startsWith("Windows")) {
            return new CudaLibraries(
                    "nvcuda.dll",
                    List.of("cudart64_12.dll", "cublas64_12.dll", "cublasLt64_12.dll", "cudnn64_9.dll"),
                    "PATH",
                    name -> isIn(System.getenv("PATH"), name));
        }
        String cache = loaderCache();
        return new CudaLibraries(
                "libcuda.so.1",
                List.of("libcudart.so.12", "libcublas.so.12", "libcublasLt.so.12", "libcurand.so.10", "libcudnn.so.9"),
                "LD_LIBRARY_PATH",
                name -> cache.contains(name + "\0")
                        || isIn(System.getenv("LD_LIBRARY_PATH"), name)
                        || isIn("/usr/lib:/usr/lib64:/usr/lib/x86_64-linux-gnu", name));
    }

    /** A driver whose device file is there may still be found in ways that this search does not know. */
    boolean lacksDriver() {
        return !present.test(driver) && !new File("/dev/nvidiactl").exists();
    }

    /** Returns a line for the driver and one for the toolkit, if anything of them is missing. */
    List<String> missing() {
        List<String> lines = new ArrayList<>();
        if (!present.test(driver)) {
            lines.add("an NVIDIA GPU with its driver (" + driver + ")");
        }
        List<String> absent = toolkit.stream().filter(present.negate()).toList();
        if (!absent.isEmpty()) {
            lines.add("CUDA 12 with cuDNN 9 (" + String.join(", ", absent) + "), installed or on " + variable);
        }
        return lines;
    }

    private static boolean isIn(@Nullable String directories, String name) {
        return directories != null
                && Pattern.compile(File.pathSeparator)
                        .splitAsStream(directories)
                        .anyMatch(directory -> new File(directory, name).exists());
    }

    private static String loaderCache() {
        try {
            return Files.readString(Path.of("/etc/ld.so.cache"), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }
}
