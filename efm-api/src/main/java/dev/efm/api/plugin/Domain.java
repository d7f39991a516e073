package dev.efm.api.plugin;

import dev.efm.api.UserException;
import dev.efm.api.network.Network;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Prior;
import dev.efm.api.state.Space;
import dev.efm.api.state.State;
import dev.efm.api.tensor.Array;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * A modality fitted to one model's data: it turns samples into the model's terms and back. It is thread-safe.
 *
 * @param <T> a sample as users hold it
 */
public interface Domain<T> {
    /** Returns the space of states. */
    Space space();

    /** Returns the network that the settings chose. */
    Network network(Interpolant.Course course);

    /**
     * Returns a sample as a training example.
     *
     * @throws UserException with the reason, if the model cannot express it
     */
    Datum encode(T sample);

    /**
     * Returns a sample as a prompt to grow from. By default all of its elements are given.
     *
     * @throws UserException with the reason, if the model cannot grow from it
     */
    default Datum prompt(T sample) {
        return encode(sample).withGiven(element -> true);
    }

    /**
     * Returns the prompt of sampling with nothing given.
     *
     * @throws UserException saying what to give, if the model cannot start from nothing
     */
    default Datum blank() {
        return Datum.empty(space());
    }

    /** Returns what the user should know about a prompt that the model takes, but may serve poorly. */
    default List<String> cautions(T given) {
        return List.of();
    }

    /** Returns what takes a corpus's encoded samples in order and hands on its examples, such as packed blocks. */
    default Consumer<Datum> regroup(Consumer<Datum> examples) {
        return examples;
    }

    /** Returns a datum as a sample, valid or not. It repairs nothing. */
    T decode(Datum datum);

    /** Returns a datum that grew from a given sample, with whatever of that sample a datum cannot hold. */
    default T decode(Datum datum, T given) {
        return decode(datum);
    }

    /**
     * Returns the law of the elements that {@link ExpandOperator#begin} places, for a domain whose noise is correlated.
     * {@link #couple} must give training the same law.
     */
    default Prior openingPrior(Datum prompt, Prior independent) {
        return independent;
    }

    /**
     * Returns weights that a run from scratch starts with in place of random ones, such as embeddings that are cheaper
     * to count than to learn. Each is named by its path in the network's scope, and depends on the examples alone.
     */
    default Map<String, Array> startingWeights(List<Datum> examples) {
        return Map.of();
    }

    /** Varies an example each time that it is trained on: reorders it, or gives some of its elements. */
    default Datum augment(Datum example, RandomGenerator random) {
        return example;
    }

    /**
     * Returns the noise that a training example is paired with, for a domain that aligns the two. The caller
     * may overwrite the arrays that it gets.
     *
     * @param clean the elements that are present, with their clean values
     * @param noise independent draws from the prior for those rows
     */
    default Map<Part, float[]> couple(State clean, Map<Part, float[]> noise) {
        return noise;
    }

    /** Returns log |det| of {@link #encode} at a sample, which turns a datum's log-density into the sample's. */
    default double logJacobian(T sample) {
        return 0;
    }
}
