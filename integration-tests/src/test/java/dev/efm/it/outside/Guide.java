package dev.efm.it.outside;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A page of the manual, as the files, snippets and commands that it shows. */
record Guide(String text) {
    static Guide read(String page) throws IOException {
        return new Guide(
                Files.readString(Maven.CHECKOUT.resolve("docs").resolve(page)).replace("\r\n", "\n"));
    }

    /** Returns the fenced blocks that follow a line with a file's name alone. */
    Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>();
        Pattern.compile("\n`([^`\n]+)`\n\n```\\w*\n(.*?)```", Pattern.DOTALL)
                .matcher(text)
                .results()
                .forEach(match -> files.put(match.group(1), match.group(2)));
        return files;
    }

    List<String> blocks(String language) {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** Returns the arguments of each indented command that runs a program. */
    List<String> commands(String program) {
        return text.replace("\\\n", " ")
                .lines()
                .filter(line -> line.startsWith("    " + program + " "))
                .map(line -> line.strip().substring(program.length()).strip())
                .toList();
    }

    static void write(Path file, String content) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, content);
    }
}
