package dev.efm.sdk.input;

import dev.efm.api.Notices;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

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
