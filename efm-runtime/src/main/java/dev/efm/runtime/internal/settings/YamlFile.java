package dev.efm.runtime.internal.settings;

import dev.efm.api.UserException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads YAML's syntax tree and builds no object from it, so that a value is what was typed: 010 is not 8. */
final class YamlFile {
    private static final int MAX_DEPTH = 10;
    private static final int MAX_KEYS = 10_000;

    private final Path file;
    private final Map<String, String> values = new TreeMap<>();

    private YamlFile(Path file) {
        this.file = file;
    }

    /** Returns the values of a file's text, with nested keys joined by dots. */
    static Map<String, String> parse(Path file, String text) {
        Node root;
        try {
            root = new Yaml(new LoaderOptions()).compose(new StringReader(text));
        } catch (MarkedYAMLException e) {
            String problem = String.valueOf(e.getProblem());
            throw new UserException(
                    file
                            + (e.getProblemMark() == null
                                    ? ""
                                    : ":" + (e.getProblemMark().getLine() + 1)) + ": "
                            + (problem.contains("TAB") ? "YAML is indented with spaces, not tabs" : problem),
                    e);
        } catch (YAMLException e) {
            throw new UserException(file + ": " + e.getMessage(), e);
        }
        YamlFile yaml = new YamlFile(file);
        if (root instanceof MappingNode mapping) {
            yaml.add("", mapping, 1);
        } else if (root != null) {
            throw yaml.mistake(root, "expected lines of 'key: value'");
        }
        return yaml.values;
    }

    private void add(String prefix, MappingNode mapping, int depth) {
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode name)) {
                throw mistake(entry.getKeyNode(), "expected a setting's name");
            }
            // Aliases can make a short file endless.
            if (depth > MAX_DEPTH || values.size() >= MAX_KEYS) {
                throw mistake(name, "the limits are " + MAX_DEPTH + " levels of nesting and " + MAX_KEYS + " keys");
            }
            String key = prefix + name.getValue();
            if (entry.getValueNode() instanceof MappingNode inner
                    && !inner.getValue().isEmpty()) {
                add(key + ".", inner, depth + 1);
            } else if (!(entry.getValueNode() instanceof ScalarNode value)) {
                throw mistake(name, key + " needs exactly one value");
            } else if (value.getTag().equals(Tag.NULL)) {
                throw mistake(name, key + " has no value; give it one, or remove the line");
            } else if (values.put(key, value.getValue().strip()) != null) {
                throw mistake(name, key + " is given twice");
            }
        }
    }

    private UserException mistake(Node node, String reason) {
        return new UserException(file + ":" + (node.getStartMark().getLine() + 1) + ": " + reason);
    }
}
