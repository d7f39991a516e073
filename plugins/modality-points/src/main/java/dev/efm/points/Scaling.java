package dev.efm.points;

import dev.efm.api.UserException;
import dev.efm.api.tensor.Array;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a model knows of its data: the columns, the size limit, and how each column is brought to mean 0 and deviation 1.
 */
record Scaling(List<String> columns, double[] means, double[] deviations, int limit) {
    static final int MOST_POINTS = 100_000;
    static final int MOST_COLUMNS = 10_000;

    private static final String LIMIT = "limit";
    private static final String WIDTH = "width";

    static Scaling learn(List<PointSet> data, int limit) {
        List<String> columns = data.get(0).columns();
        for (PointSet set : data) {
            if (set.columns().size() != columns.size() || locate(columns, set).isEmpty()) {
                throw new UserException("the data mixes the columns " + columns + " and " + set.columns());
            }
        }
        double[] means = new double[columns.size()];
        double[] deviations = new double[columns.size()];
        for (int column = 0; column < means.length; column++) {
            int chosen = column;
            double[] values = data.stream()
                    .flatMapToDouble(set -> {
                        int place = set.columns().equals(columns)
                                ? chosen
                                : locate(columns, set).orElseThrow()[chosen];
                        return set.points().stream().mapToDouble(point -> point.get(place));
                    })
                    .toArray();
            double mean = Arrays.stream(values).average().orElse(0);
            double deviation = Math.sqrt(Arrays.stream(values)
                    .map(x -> (x - mean) * (x - mean))
                    .average()
                    .orElse(0));
            if (!Double.isFinite(deviation)) {
                throw new UserException("the values of column " + columns.get(column) + " are too large to scale");
            }
            means[column] = mean;
            // A constant column gets a scale so small that whatever is generated for it comes back as the constant.
            deviations[column] = Math.max(deviation, 1e-12 * Math.max(1e-18, Math.abs(mean)));
        }
        return new Scaling(
                columns,
                means,
                deviations,
                limit > 0 ? limit : data.stream().mapToInt(PointSet::size).max().orElse(1));
    }

    static Scaling parse(Map<String, String> description) {
        try {
            int width = count(description, WIDTH, MOST_COLUMNS);
            Function<String, Stream<String>> each =
                    what -> IntStream.range(0, width).mapToObj(i -> description.getOrDefault(key(i, what), ""));
            return new Scaling(
                    each.apply("name").toList(),
                    each.apply("mean").mapToDouble(Double::parseDouble).toArray(),
                    each.apply("deviation").mapToDouble(Double::parseDouble).toArray(),
                    count(description, LIMIT, MOST_POINTS));
        } catch (NumberFormatException e) {
            throw new UserException("the model's description of its columns is damaged: " + e.getMessage(), e);
        }
    }

    private static int count(Map<String, String> description, String key, int most) {
        int count = Integer.parseInt(description.getOrDefault(key, ""));
        if (count < 1 || count > most) {
            throw new NumberFormatException("its " + key + " is " + count);
        }
        return count;
    }

    Map<String, String> description() {
        Map<String, String> description =
                new TreeMap<>(Map.of(LIMIT, Integer.toString(limit), WIDTH, Integer.toString(columns.size())));
        for (int i = 0; i < columns.size(); i++) {
            description.put(key(i, "name"), columns.get(i));
            description.put(key(i, "mean"), Double.toString(means[i]));
            description.put(key(i, "deviation"), Double.toString(deviations[i]));
        }
        return description;
    }

    private static String key(int column, String what) {
        return "column." + (column + 1) + "." + what;
    }

    /** Returns where each of the model's columns is in a set: by name, or by position if either has no names. */
    private static Optional<int[]> locate(List<String> columns, PointSet set) {
        List<String> unnamed = PointSet.unnamed(columns.size());
        if (set.columns().size() == columns.size()
                && (set.columns().equals(unnamed)
                        || columns.equals(unnamed)
                        || set.columns().equals(columns))) {
            return Optional.of(IntStream.range(0, columns.size()).toArray());
        }
        List<String> folded = set.columns().stream().map(Scaling::fold).toList();
        int[] places = columns.stream()
                .mapToInt(
                        name -> set.columns().contains(name) ? set.columns().indexOf(name) : folded.indexOf(fold(name)))
                .filter(place -> place >= 0)
                .distinct()
                .toArray();
        return places.length == columns.size() ? Optional.of(places) : Optional.empty();
    }

    private static String fold(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** Returns a set's standardised values, [n, width]. */
    Array standardise(PointSet set) {
        int[] places = locate(columns, set)
                .orElseThrow(() ->
                        new UserException("it has the columns " + set.columns() + ", and the model has " + columns));
        Array values = Array.zeros(set.size(), places.length);
        for (int i = 0; i < values.length(); i++) {
            int column = i % places.length;
            values.floats()[i] = (float)
                    ((set.points().get(i / places.length).get(places[column]) - means[column]) / deviations[column]);
        }
        return values;
    }

    /** The inverse of {@link #standardise}, to a millionth of each column's deviation: all that a float holds. */
    PointSet restore(Array values) {
        List<List<Double>> points = new ArrayList<>();
        for (int row = 0; row < values.extent(0); row++) {
            List<Double> point = new ArrayList<>();
            for (int column = 0; column < columns.size(); column++) {
                double value = means[column] + deviations[column] * values.floats()[row * columns.size() + column];
                int digits =
                        5 - (int) Math.floor(Math.log10(Math.max(deviations[column], 1e-6 * Math.abs(means[column]))));
                point.add(
                        Double.isFinite(value)
                                ? BigDecimal.valueOf(value)
                                        .setScale(digits, RoundingMode.HALF_EVEN)
                                        .doubleValue()
                                : value);
            }
            points.add(point);
        }
        return new PointSet(columns, points);
    }
}
