package dev.efm.conformer.feature;

import dev.efm.api.UserException;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Molecule;
import dev.efm.conformer.structure.Points;
import dev.efm.conformer.structure.Topology;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Scanner;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.openscience.cdk.config.Elements;

/**
 * Internal: the bond lengths and angles of the training data, by kind. A kind that the data lacks falls back on a
 * coarser one, and then on covalent radii and the usual angles.
 */
public final class Ideals {
    private static final int FEWEST = 8;
    private static final int MOST_MOLECULES = 20_000;
    private static final String BOND_MARKS = "  -:= #";

    private final Map<String, Spread> table;

    /** A mean and a standard deviation, in ångströms or degrees. */
    public record Spread(double mean, double deviation) {}

    private Ideals(Map<String, Spread> table) {
        this.table = table;
    }

    /** Measures conformers that have all their positions; of very many, an even selection. */
    public static Ideals learn(List<Conformer> data) {
        Map<String, double[]> sums = new HashMap<>();
        for (int k = 0; k < data.size(); k += 1 + data.size() / MOST_MOLECULES) {
            Topology topology = new Topology(data.get(k).molecule());
            float[] xyz = data.get(k).positions();
            String[] types = types(topology);
            for (int centre = 0; centre < topology.size(); centre++) {
                for (int first : topology.neighbours(centre)) {
                    if (first < centre) {
                        count(sums, bondKeys(topology, types, first, centre), Points.distance(xyz, first, centre));
                    }
                    for (int second : topology.neighbours(centre)) {
                        if (first < second) {
                            count(
                                    sums,
                                    angleKeys(topology, types, first, centre, second),
                                    Points.angle(xyz, first, centre, second));
                        }
                    }
                }
            }
        }
        Map<String, Spread> table = new HashMap<>();
        sums.forEach((key, sum) -> {
            double mean = sum[1] / sum[0];
            if (sum[0] >= FEWEST) {
                table.put(key, new Spread(mean, Math.sqrt(Math.max(0, sum[2] / sum[0] - mean * mean))));
            }
        });
        return new Ideals(table);
    }

    private static void count(Map<String, double[]> sums, List<String> keys, double value) {
        for (String key : keys) {
            double[] sum = sums.computeIfAbsent(key, absent -> new double[3]);
            sum[0]++;
            sum[1] += value;
            sum[2] += value * value;
        }
    }

    /** Reads what {@link #toString} wrote. */
    public static Ideals parse(String text) {
        Map<String, Spread> table = new HashMap<>();
        try (Scanner words = new Scanner(text)) {
            while (words.hasNext()) {
                table.put(words.next(), new Spread(Double.parseDouble(words.next()), Double.parseDouble(words.next())));
            }
        } catch (NoSuchElementException | NumberFormatException e) {
            throw new UserException("the model's table of bond lengths and angles is damaged", e);
        }
        return new Ideals(table);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(" ");
        new TreeMap<>(table)
                .forEach((key, spread) ->
                        text.add(String.format(Locale.ROOT, "%s %.3f %.3f", key, spread.mean(), spread.deviation())));
        return text.toString();
    }

    /** Returns each atom's element, number of neighbours and unsaturation, as in {@code C3a}. */
    static String[] types(Topology topology) {
        String[] types = new String[topology.size()];
        Arrays.setAll(
                types,
                atom -> topology.molecule().symbol(atom)
                        + topology.degree(atom)
                        + "sadt".charAt(topology.unsaturation(atom)));
        return types;
    }

    Spread bond(Topology topology, String[] types, int first, int second) {
        Spread known = find(bondKeys(topology, types, first, second));
        return known != null ? known : new Spread(fromRadii(topology, first, second), 0.06);
    }

    /** Returns a rough bond length: the sum of the covalent radii, less Pauling's term for the order. */
    public static double fromRadii(Topology topology, int first, int second) {
        return radius(topology, first)
                + radius(topology, second)
                - 0.7 * Math.log10(topology.strength(first, second) / 2.0);
    }

    private static double radius(Topology topology, int atom) {
        return Objects.requireNonNullElse(
                Elements.ofNumber(topology.molecule().element(atom)).covalentRadius(), 1.5);
    }

    Spread angle(Topology topology, String[] types, int first, int centre, int second) {
        Spread known = find(angleKeys(topology, types, first, centre, second));
        if (known != null) {
            return known;
        }
        int ring = topology.ring(first, centre, second);
        if (ring >= 3 && ring <= 5) {
            return new Spread(180 - 360.0 / ring, 6);
        }
        if (topology.degree(centre) > 4) {
            return new Spread(125, 22);
        }
        if (topology.degree(centre) == 4 || topology.unsaturation(centre) == 0) {
            return new Spread(109.5, 7);
        }
        return topology.degree(centre) == 2 && topology.unsaturation(centre) == 3
                ? new Spread(175, 8)
                : new Spread(120, 7);
    }

    private @Nullable Spread find(List<String> keys) {
        Spread fine = table.get(keys.get(0));
        return fine != null ? fine : table.get(keys.get(1));
    }

    private static List<String> bondKeys(Topology topology, String[] types, int first, int second) {
        char mark = BOND_MARKS.charAt(topology.strength(first, second));
        Molecule molecule = topology.molecule();
        return List.of(
                sorted(types[first], mark, types[second]) + "/" + small(topology.ring(first, second)),
                sorted(molecule.symbol(first), mark, molecule.symbol(second)));
    }

    private static List<String> angleKeys(Topology topology, String[] types, int first, int centre, int second) {
        String coarse = "<" + types[centre] + "/" + small(topology.ring(first, centre, second));
        return List.of(
                coarse + "/" + small(topology.ring(centre))
                        + sorted(arm(topology, centre, first), ',', arm(topology, centre, second)),
                coarse);
    }

    private static String arm(Topology topology, int centre, int end) {
        return BOND_MARKS.charAt(topology.strength(centre, end)) + (topology.parent(end) < 0 ? "X" : "H");
    }

    private static int small(int ring) {
        return ring > 6 ? 0 : ring;
    }

    private static String sorted(String first, char between, String second) {
        return first.compareTo(second) <= 0 ? first + between + second : second + between + first;
    }
}
