package dev.efm.text.file;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.efm.api.UserException;
import dev.efm.api.data.Sink;
import dev.efm.sdk.input.Line;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** Writes samples as lines, JSON Lines or FASTA. */
public final class TextWriter implements Sink<String> {
    /** The extensions that it writes. */
    public static final List<String> FORMATS = List.of("txt", "jsonl", "fasta", "fa", "smi");

    private static final Pattern FASTA_LINE = Pattern.compile(".{60}(?=.)");
    private static final Pattern LINE_BREAK = Pattern.compile("\\r\\n?|\\n");

    private final String format;
    private final Writer out;
    private long written;

    /** Starts writing in one of {@link #FORMATS}. Closing flushes the stream, and leaves it open. */
    public TextWriter(String format, OutputStream out) {
        this.format = format;
        this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    }

    @Override
    public void write(String sample) throws IOException {
        write(written, sample);
    }

    /** Only JSON can hold a line break within a sample. A line gets a space for it, so that it starts no record. */
    @Override
    public void write(long number, String sample) throws IOException {
        written = number + 1;
        String line = LINE_BREAK.matcher(sample).replaceAll(" ");
        out.write(
                switch (format) {
                    case "jsonl" ->
                        JsonNodeFactory.instance
                                .objectNode()
                                .put("text", sample)
                                .toString();
                    case "fasta", "fa" -> ">sample" + written + "\n" + folded(sample);
                    default -> line;
                });
        out.write('\n');
    }

    private String folded(String sequence) {
        if (sequence.chars().anyMatch(c -> c == '>' || c == ';' || Line.isSpace((char) c))) {
            throw new UserException("FASTA cannot hold sample " + written + ", " + Line.quote(sequence)
                    + ", which has a space, > or ; in it; write .txt or .jsonl");
        }
        return FASTA_LINE.matcher(sequence).replaceAll("$0\n");
    }

    @Override
    public void close() throws IOException {
        out.flush();
    }
}
