package dev.efm.points;

import dev.efm.api.UserException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A set or a series of real vectors.
 *
 * @param columns the name of each coordinate
 * @param points the vectors, each with a value for every column
 */
public record PointSet(List<String> columns, List<List<Double>> points) implements Serializable {
    /** Copies the values, and checks that each point fits the columns. */
    public PointSet {
        columns = List.copyOf(columns);
        points = points.stream().map(List::copyOf).toList();
        for (List<Double> point : points) {
            if (point.size() != columns.size()) {
                throw new UserException(
                        "a point has " + point.size() + " coordinates, where " + columns.size() + " are expected");
            }
        }
    }

    /** Returns points whose coordinates are named x1, x2, and so on. There must be at least one. */
    public static PointSet of(List<List<Double>> points) {
        if (points.isEmpty() || points.get(0).isEmpty()) {
            throw new UserException("it has no points, or a point has no coordinates");
        }
        return new PointSet(unnamed(points.get(0).size()), points);
    }

    static List<String> unnamed(int width) {
        return IntStream.rangeClosed(1, width).mapToObj(i -> "x" + i).toList();
    }

    /** Returns the number of points. */
    public int size() {
        return points.size();
    }
}
