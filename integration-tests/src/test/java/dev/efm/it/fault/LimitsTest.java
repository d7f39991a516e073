package dev.efm.it.fault;

import dev.efm.it.rig.Cli;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files and requests beyond the stated limits, in a JVM with a heap of 512 MB. */
class LimitsTest {
    @TempDir
    Path directory;

    private final Map<String, String> refusals = new LinkedHashMap<>();

    /** Takes commands and the words of their refusals by turns, and fails at the first that is not so refused. */
    public static void main(String[] arguments) {
        for (int i = 0; i < arguments.length; i += 2) {
            Cli.run(Path.of("."), arguments[i]).refuses(arguments[i + 1]);
        }
    }

    private void data(String recipe, String name, String text, String words) throws IOException {
        Files.writeString(directory.resolve(name), text);
        refusals.put("train " + recipe + " --data " + name, words);
    }

    /** Writes gzip members that unpack to a gigabyte of one repeated text. */
    private void gigabyte(String recipe, String name, String repeated, String words) throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(member)) {
            out.write(repeated.repeat((1 << 20) / repeated.length()).getBytes(StandardCharsets.UTF_8));
        }
        try (OutputStream out = Files.newOutputStream(directory.resolve(name))) {
            for (int i = 0; i < 1024; i++) {
                member.writeTo(out);
            }
        }
        refusals.put("train " + recipe + " --data " + name, words);
    }

    private void model(String name, String manifest, int megabytes, String words) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(directory.resolve(name)))) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("manifest.json"));
            zip.write(manifest.getBytes(StandardCharsets.UTF_8));
            zip.putNextEntry(new ZipEntry("transport.onnx"));
            byte[] megabyte = new byte[1 << 20];
            for (int i = 0; i < megabytes; i++) {
                zip.write(megabyte);
            }
        }
        refusals.put("sample " + name, words);
    }

    @Test
    void whatIsBeyondALimitIsRefusedByThatLimit() throws Exception {
        gigabyte("molecule", "line.smi.gz", "C", "limit of 1000000 characters");
        gigabyte("molecule", "record.sdf.gz", "no end\n", "the record is too long");
        gigabyte("molecule", "prose.smi.gz", "Dear reader\n", "does not look like a file of molecules");
        gigabyte("points", "record.jsonl.gz", "[[[1,\n", "limit of 1000000 characters");
        data("molecule", "atoms.smi", "C".repeat(900_000), "the limit is 999");
        data("molecule", "branches.smi", "C(".repeat(3000) + "C" + ")".repeat(3000), "the limit is 999");
        data(
                "molecule",
                "atoms.mol",
                "\n\n\n  0  0  0     0  0            999 V3000\n" + "M  V30\n".repeat(50_000) + "M  END",
                "limit of 999");
        data("points", "deep.jsonl", "{\"points\": " + "[".repeat(100_000), "nesting depth");
        data("points", "long.jsonl", "[" + "1,".repeat(100_000) + "1]", "the limits are 100000");
        data("text", "long.fasta", ">a\n" + ("A".repeat(99) + "\n").repeat(20_000), "limit of 1000000");
        data("text --set text.max-length=5000", "short.txt", "a", "from 1 to 4096");
        Files.writeString(directory.resolve("deep.yaml"), "a: " + "[".repeat(100_000));
        refusals.put("train deep.yaml", "Depth");
        refusals.put("sample qm9 -n 9000000000000000000", "limit on the number of samples");
        refusals.put("evaluate qm9 -n 2000000000 --reference atoms.smi", "limit of -n");
        String manifest = Cli.run(directory, "info qm9 --json").succeeds().out();
        model("bomb.efm", manifest.replaceFirst("\"parameters\" : \\d+", "$0000000"), 600, "unpacks to more than");
        model("tokens.efm", "{\"a\":[" + "[],".repeat(5_000_000) + "[]]}", 0, "more than 1000000 tokens");
        model("deep.efm", "[".repeat(100_000), 0, "nesting depth");
        List<String> arguments = new ArrayList<>();
        refusals.forEach((command, words) -> arguments.addAll(List.of(command, words)));

        try (Child child = Child.start(directory, Child.java(directory, "512m", LimitsTest.class, arguments))) {
            child.end().succeeds();
        }
    }
}
