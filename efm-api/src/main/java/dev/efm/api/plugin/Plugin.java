package dev.efm.api.plugin;

import dev.efm.api.settings.Setting;
import java.util.List;

/** What all extension points share: a name to be chosen by, and declared settings. Making one must be cheap. */
public interface Plugin {
    /** Returns the short lower-case name, unique among plugins of its kind. */
    String name();

    /** Returns one line for {@code efm plugins}. */
    String description();

    /** Returns every setting that the plugin reads. A key that no chosen plugin declares is an error. */
    default List<Setting<?>> settings() {
        return List.of();
    }
}
