package dev.efm.api.state;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/**
 * The set of states that a model works in.
 *
 * @param channels what the elements hold, and the pairs if they hold anything
 * @param limit the largest number of elements: the paper's L
 */
public record Space(Map<Part, Channel> channels, int limit) {
    /** Checks that there are elements. */
    public Space {
        if (!channels.containsKey(Part.ELEMENTS) || limit < 1) {
            throw new IllegalArgumentException("a space needs a channel for its elements and a limit of at least 1");
        }
        channels = Collections.unmodifiableMap(new EnumMap<>(channels));
    }

    /** Returns a space of sets or sequences. */
    public static Space of(Channel elements, int limit) {
        return new Space(Map.of(Part.ELEMENTS, elements), limit);
    }

    /** Returns a space of graphs. */
    public static Space of(Channel elements, Channel pairs, int limit) {
        return new Space(Map.of(Part.ELEMENTS, elements, Part.PAIRS, pairs), limit);
    }

    /** Returns the parts that hold something. */
    public Set<Part> parts() {
        return channels.keySet();
    }

    /** Returns what a part holds. */
    public Channel channel(Part part) {
        Channel channel = channels.get(part);
        if (channel == null) {
            throw new IllegalArgumentException("this space has no " + part.key());
        }
        return channel;
    }
}
