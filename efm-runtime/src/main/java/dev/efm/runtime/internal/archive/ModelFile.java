package dev.efm.runtime.internal.archive;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.efm.api.UserException;
import dev.efm.api.plugin.ShippedModel;
import dev.efm.api.tensor.Array;
import dev.efm.runtime.internal.plugins.Catalog;
import dev.efm.runtime.internal.plugins.Kind;
import dev.efm.runtime.job.ModelInfo;
import dev.efm.sdk.output.AtomicFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A model file: one zip with a manifest, the weights, and the ONNX graphs that take those weights as inputs. A checkpoint
 * is a model file with two more entries. Entries are read into memory by name, and never unpacked to disk.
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
    private static final int MOST_TEXT = 64 << 20;
    private static final int MOST_ENTRIES = 16;

    /** Writes the file under a temporary name, and renames it. */
    public void write(Path file) {
        AtomicFile.write(file, out -> {
            ZipOutputStream zip = new ZipOutputStream(out);
            entry(zip, MANIFEST, true)
                    .write(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(info));
            for (Map.Entry<String, byte[]> graph : new TreeMap<>(graphs).entrySet()) {
                entry(zip, graph.getKey() + GRAPH, true).write(graph.getValue());
            }
            Safetensors.write(weights, entry(zip, WEIGHTS, false));
            if (checkpoint != null) {
                Safetensors.write(checkpoint.arrays(), entry(zip, OPTIMIZER, false));
                entry(zip, POSITION, true).write(Json.MAPPER.writeValueAsBytes(checkpoint.position()));
            }
            zip.finish();
        });
    }

    private static ZipOutputStream entry(ZipOutputStream zip, String name, boolean compress) throws IOException {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.setLevel(compress ? 6 : 0);
        zip.putNextEntry(entry);
        return zip;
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
        try (Tail tail = new Tail(source.open());
                ZipInputStream zip = new ZipInputStream(new BufferedInputStream(tail, 1 << 16))) {
            ZipEntry first = zip.getNextEntry();
            if (first == null || !first.getName().equals(MANIFEST)) {
                throw new UserException(name + " is not an EFM model file: it does not start with " + MANIFEST);
            }
            ModelInfo info = manifest(name, bytes(zip, MANIFEST, MOST_TEXT));
            Map<String, byte[]> entries = new HashMap<>();
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                // A checkpoint holds the weights and two moments of each.
                long limit = MOST_TEXT
                        + (entry.getName().endsWith(".safetensors") ? 3 * Float.BYTES * info.parameters() : 0);
                if (entries.put(entry.getName(), bytes(zip, entry.getName(), limit)) != null
                        || entries.size() > MOST_ENTRIES) {
                    throw new IOException("it has repeated or too many entries");
                }
            }
            if (!tail.endsLikeAZip()) {
                throw new IOException("its end is missing");
            }
            return assemble(info, entries);
        } catch (IOException | IllegalArgumentException | ArithmeticException e) {
            String reason = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw new UserException(
                    "cannot read the model " + name + ", which may be damaged or cut short: " + reason, e);
        }
    }

    private static ModelInfo manifest(String name, byte[] bytes) throws IOException {
        JsonNode manifest = Json.MAPPER.readTree(bytes);
        if (manifest.path("format").asInt() > FORMAT) {
            throw new UserException(name + " has format version "
                    + manifest.path("format").asInt() + ", and this EFM reads up to " + FORMAT + "; use a newer EFM");
        }
        if (!(manifest instanceof ObjectNode fields)) {
            throw new IOException("its manifest is not a JSON object");
        }
        fields.putIfAbsent("artifacts", fields.objectNode());
        return Json.MAPPER.treeToValue(manifest, ModelInfo.class);
    }

    private static ModelFile assemble(ModelInfo info, Map<String, byte[]> entries) throws IOException {
        Map<String, byte[]> graphs = new TreeMap<>();
        entries.forEach((name, bytes) -> {
            if (name.endsWith(GRAPH)) {
                graphs.put(name.substring(0, name.length() - GRAPH.length()), bytes);
            }
        });
        Checkpoint checkpoint = entries.containsKey(POSITION)
                ? new Checkpoint(
                        Json.MAPPER.readValue(required(entries, POSITION), Checkpoint.Position.class),
                        Safetensors.read(required(entries, OPTIMIZER)))
                : null;
        return new ModelFile(info, Safetensors.read(required(entries, WEIGHTS)), graphs, checkpoint);
    }

    private static byte[] required(Map<String, byte[]> entries, String name) throws IOException {
        byte[] bytes = entries.get(name);
        if (bytes == null) {
            throw new IOException("it has no " + name);
        }
        return bytes;
    }

    private static byte[] bytes(ZipInputStream zip, String name, long limit) throws IOException {
        byte[] bytes = zip.readNBytes((int) Math.min(limit, Integer.MAX_VALUE - 16));
        if (zip.read() >= 0) {
            throw new IOException(name + " unpacks to more than " + bytes.length + " bytes");
        }
        return bytes;
    }
}
