package dev.efm.runtime.internal.archive;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.efm.api.UserException;
import dev.efm.api.plugin.ShippedModel;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.sdk.output.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model file: one zip with a manifest, the weights, and the ONNX graphs that take those weights as inputs. A checkpoint
 * is a model file with two more entries. A file is untrusted, and is never unpacked to disk.
 *
 * @param graphs ONNX models by name; empty if no installed engine could write them
 */
public record ModelFile(
        ModelInfo info,
        Map<String, Array> weights,
        Map<String, byte[]> graphs,
        @Nullable Checkpoint checkpoint) {
    /** The version of the format that is written, and the newest that is read. */
    public static final int FORMAT = 1;

    private static final String MANIFEST = "manifest.json";
    private static final String WEIGHTS = "weights.safetensors";
    private static final String POSITION = "checkpoint.json";
    private static final String OPTIMIZER = "checkpoint.safetensors";
    private static final String GRAPH = ".onnx";
    private static final int MOST_GRAPH = 256 << 20;

    /** Writes the file under a temporary name, and renames it. */
    public void write(Path file) {
        AtomicFile.write(file, out -> {
            ZipWriter zip = new ZipWriter(out);
            zip.add(MANIFEST, Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(info));
            for (Map.Entry<String, byte[]> graph : new TreeMap<>(graphs).entrySet()) {
                zip.add(graph.getKey() + GRAPH, graph.getValue());
            }
            zip.add(WEIGHTS, weights);
            if (checkpoint != null) {
                zip.add(OPTIMIZER, checkpoint.arrays());
                zip.add(POSITION, Json.MAPPER.writeValueAsBytes(checkpoint.position()));
            }
            zip.finish();
        });
    }

    /** Returns whether every weight and moment is a finite number. */
    public boolean isFinite() {
        return Stream.concat(
                        weights.values().stream(),
                        checkpoint == null ? Stream.empty() : checkpoint.arrays().values().stream())
                .allMatch(array -> isFinite(array.floats()));
    }

    private static boolean isFinite(float[] values) {
        for (float value : values) {
            if (!Float.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** Reads a model file or, if no file has that path, the shipped model of that name. */
    public static ModelFile open(Catalog catalog, String model) {
        Path path = Path.of(model);
        if (Files.isRegularFile(path)) {
            return read(model, () -> Files.newInputStream(path));
        }
        ShippedModel shipped = catalog.find(Kind.MODEL, model)
                .orElseThrow(() -> new UserException(
                        "'" + model + "' is neither a model file nor a shipped model; shipped models: "
                                + Catalog.names(catalog.all(Kind.MODEL))
                                + catalog.published(Kind.MODEL, model)
                                        .map(artifact -> ". Add " + artifact + " to the class path for it")
                                        .orElse("")
                                + catalog.faults()));
        return read(model, shipped::open);
    }

    private interface Source {
        InputStream open() throws IOException;
    }

    private static ModelFile read(String name, Source source) {
        try (ZipReader zip = new ZipReader(source.open())) {
            if (!MANIFEST.equals(zip.next())) {
                throw new UserException(name + " is not an EFM model file: it does not start with " + MANIFEST);
            }
            return contents(manifest(name, Json.read(zip, MANIFEST)), zip).checked();
        } catch (IOException | IllegalArgumentException | ArithmeticException e) {
            String reason = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw new UserException(
                    "cannot read the model " + name + ", which may be damaged or cut short: "
                            + Objects.requireNonNullElse(reason, "its end is missing"),
                    e);
        }
    }

    private static ModelInfo manifest(String name, JsonNode manifest) throws IOException {
        JsonNode format = manifest.path("format");
        if (!format.isIntegralNumber() || format.asDouble() < 1) {
            throw new IOException("its manifest states no format version");
        }
        if (format.asDouble() > FORMAT) {
            throw new UserException(name + " has format version " + format + ", and this EFM reads up to " + FORMAT
                    + "; use a newer EFM");
        }
        return Json.MAPPER.treeToValue(manifest, ModelInfo.class);
    }

    /** An entry of another name is passed over, so that a later release may add one that old ones can do without. */
    private static ModelFile contents(ModelInfo info, ZipReader zip) throws IOException {
        Map<String, byte[]> graphs = new TreeMap<>();
        Map<String, Map<String, Array>> arrays = new HashMap<>();
        Map<String, JsonNode> texts = new HashMap<>();
        for (String entry = zip.next(); entry != null; entry = zip.next()) {
            if (entry.equals(WEIGHTS) || entry.equals(OPTIMIZER)) {
                arrays.put(entry, Safetensors.read(zip));
            } else if (entry.equals(POSITION) || entry.equals(ZipReader.CHECKSUMS)) {
                texts.put(entry, Json.read(zip, entry));
            } else if (entry.endsWith(GRAPH)) {
                graphs.put(entry.substring(0, entry.length() - GRAPH.length()), zip.readNBytes(MOST_GRAPH));
                if (zip.read() >= 0) {
                    throw new IOException(entry + " is larger than " + (MOST_GRAPH >> 20) + " MB");
                }
            }
        }
        zip.verify(required(texts, ZipReader.CHECKSUMS));
        Checkpoint checkpoint = texts.containsKey(POSITION)
                ? new Checkpoint(
                        Json.MAPPER.treeToValue(required(texts, POSITION), Checkpoint.Position.class),
                        required(arrays, OPTIMIZER))
                : null;
        return new ModelFile(info, required(arrays, WEIGHTS), graphs, checkpoint);
    }

    private ModelFile checked() throws IOException {
        long count = weights.values().stream().mapToLong(Array::length).sum();
        if (count != info.parameters()) {
            throw new IOException("it holds " + count + " weights, and its manifest says " + info.parameters());
        }
        if (!isFinite()) {
            throw new IOException("some of its weights are not finite");
        }
        return this;
    }

    private static <T> T required(Map<String, T> entries, String name) throws IOException {
        T entry = entries.get(name);
        if (entry == null) {
            throw new IOException("it has no " + name);
        }
        return entry;
    }
}
