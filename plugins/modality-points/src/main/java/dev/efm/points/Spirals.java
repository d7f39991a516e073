package dev.efm.points;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The built-in data: spirals that start at a random angle, turn either way, and have 4 to 12 points. */
final class Spirals {
    private static final int COUNT = 20_000;
    private static final double TURN = 0.6;
    private static final double JITTER = 0.02;

    private Spirals() {}

    static List<PointSet> generate() {
        RandomGenerator random = new SplittableRandom(0);
        return Stream.generate(() -> spiral(random)).limit(COUNT).toList();
    }

    /** Sizes gather around 5 and around 11, which no single binomial draw can give. */
    private static PointSet spiral(RandomGenerator random) {
        int size = (random.nextBoolean() ? 4 : 10) + random.nextInt(2) + random.nextInt(2);
        double start = 2 * Math.PI * random.nextDouble();
        double turn = random.nextBoolean() ? TURN : -TURN;
        List<List<Double>> points = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            double radius = 0.5 + 0.15 * i;
            double angle = start + turn * i;
            points.add(List.of(
                    radius * Math.cos(angle) + JITTER * random.nextGaussian(),
                    radius * Math.sin(angle) + JITTER * random.nextGaussian()));
        }
        return new PointSet(List.of("x", "y"), points);
    }
}
