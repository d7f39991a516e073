package dev.efm.api.data;

import dev.efm.api.Internal;
import dev.efm.api.UserException;
import java.util.List;
import java.util.Map;

/**
 * What is to be scored.
 *
 * @param <T> a sample as users hold it
 * @param samples the generated samples, valid or not
 * @param asked how many were drawn; those missing from {@code samples} count as invalid
 * @param reference real samples that the model was not trained on
 * @param training the samples that it was trained on, for novelty; empty when they are not at hand
 * @param description what the model learned from its data, such as its vocabulary; an open model fills this in
 */
public record Evaluation<T>(
        List<T> samples, int asked, List<T> reference, List<T> training, Map<String, String> description) {
    /** Makes a request with no description. */
    public Evaluation(List<T> samples, int asked, List<T> reference, List<T> training) {
        this(samples, asked, reference, training, Map.of());
    }

    /** Copies the lists, and checks that no more were written than drawn. */
    @Internal
    public Evaluation {
        if (asked < samples.size()) {
            throw new UserException("there are " + samples.size() + " samples, more than the " + asked + " asked for");
        }
        samples = List.copyOf(samples);
        reference = List.copyOf(reference);
        training = List.copyOf(training);
        description = Map.copyOf(description);
    }
}
