package dev.efm.runtime.job;

import dev.efm.api.Notices;
import java.util.List;

/** Follows a training run. Its methods are called on the thread that started the run. */
public interface TrainingListener extends Notices {
    @Override
    default void skipped(String place, String reason) {}

    @Override
    default void note(String message) {}

    /** Called after each step. */
    default void stepped(Progress progress) {}

    /** Called after each checkpoint, the last included, with the whole run's log. */
    default void saved(List<Progress> log) {}

    /** Asked before each step. A cancelled run saves a checkpoint, and writes no model. */
    default boolean cancelled() {
        return false;
    }
}
