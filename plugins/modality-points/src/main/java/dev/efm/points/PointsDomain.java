package dev.efm.points;

import dev.efm.api.UserException;
import dev.efm.api.network.Network;
import dev.efm.api.plugin.Domain;
import dev.efm.api.plugin.Interpolant;
import dev.efm.api.state.Channel;
import dev.efm.api.state.Datum;
import dev.efm.api.state.Part;
import dev.efm.api.state.Space;
import dev.efm.api.tensor.Array;
import dev.efm.sdk.random.Permutations;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Point sets as standardised vectors.
 *
 * @param ordered whether they are series; a set is shuffled each time that it is trained on
 * @param givenShare the share of training examples whose first points are given
 */
record PointsDomain(Scaling scaling, PointNetwork network, boolean ordered, double givenShare)
        implements Domain<PointSet> {
    @Override
    public Space space() {
        return Space.of(Channel.real(scaling.columns().size()), scaling.limit());
    }

    @Override
    public Network network(Interpolant.Course course) {
        return network;
    }

    @Override
    public Datum encode(PointSet sample) {
        if (sample.size() > scaling.limit()) {
            throw new UserException("it has " + sample.size() + " points, and the model's limit is " + scaling.limit()
                    + " (points.max-size, set in training)");
        }
        return Datum.of(scaling.standardise(sample));
    }

    @Override
    public PointSet decode(Datum datum) {
        return scaling.restore(datum.values(Part.ELEMENTS));
    }

    @Override
    public Datum augment(Datum example, RandomGenerator random) {
        Datum arranged = ordered ? example : shuffled(example, random);
        if (example.size() < 2 || random.nextDouble() >= givenShare) {
            return arranged;
        }
        int given = random.nextInt(1, example.size());
        return arranged.withGiven(point -> point < given);
    }

    private Datum shuffled(Datum example, RandomGenerator random) {
        int width = scaling.columns().size();
        int[] order = Permutations.random(example.size(), random);
        float[] values = new float[example.size() * width];
        for (int i = 0; i < order.length; i++) {
            System.arraycopy(example.values(Part.ELEMENTS).floats(), order[i] * width, values, i * width, width);
        }
        return Datum.of(Array.of(values, example.size(), width));
    }

    @Override
    public double logJacobian(PointSet sample) {
        return -sample.size()
                * Arrays.stream(scaling.deviations()).map(Math::log).sum();
    }
}
