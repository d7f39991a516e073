package dev.efm.sdk.input;

import java.util.ArrayList;
import java.io.ByteArrayInputStream;
import java.util.List;
import dev.efm.api.Notices;
import java.nio.charset.StandardCharsets;

/** Remembers notices. */
final class Heard implements Notices {
    final List<String> skips = new ArrayList<>();
    final List<String> notes = new ArrayList<>();

    TextInput input(byte[] bytes) {
        return TextInput.of(new ByteArrayInputStream(bytes), "f.txt", this);
    }

    TextInput input(String text) {
        return input(text.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void skipped(String place, String reason) {
        skips.add(place + ": " + reason);
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }
}
