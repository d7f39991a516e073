package dev.efm.conformer.score;

import dev.efm.api.Notices;
import dev.efm.api.data.Evaluation;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Matches;
import dev.efm.conformer.structure.Molecule;
import dev.efm.conformer.structure.Points;
import dev.efm.conformer.structure.Superposition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Internal: coverage and average minimum RMSD (Ganea et al., 2021), and the soundness of the samples. */
public final class ConformerScores {
    private static final Setting<Double> DELTA = Setting.number(
            "conformer.delta", 0.5, 0, 100, "The RMSD in ångströms within which a conformer is covered.");

    /** How far a sound sample's bonds are from the reference's, at most. */
    private static final double BOND_TOLERANCE = 0.15;

    private final double delta;
    private final Map<String, List<Double>> perMolecule = new LinkedHashMap<>();
    private final Map<List<Molecule>, List<int[]>> matches = new HashMap<>();
    private final DoubleSummaryStatistics sound = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics stereo = new DoubleSummaryStatistics();

    private ConformerScores(double delta) {
        this.delta = delta;
        List.of("cov_r", "amr_r", "cov_p", "amr_p").forEach(name -> perMolecule.put(name, new ArrayList<>()));
    }

    /** Returns the settings of evaluation. */
    public static List<Setting<?>> settings() {
        return Stream.concat(Stream.of(DELTA), EnsembleProperties.SETTINGS.stream())
                .toList();
    }

    /** Scores the first 2 L samples of each molecule that has L references. One with fewer samples is missing. */
    public static Map<String, Double> of(Evaluation<Conformer> evaluation, Settings settings, Notices notices) {
        Ensembles ensembles = new Ensembles(evaluation.reference());
        int strangers = ensembles.deal(
                evaluation.samples().stream().filter(Soundness::hasSkeleton).toList());
        if (strangers > 0) {
            notices.note(strangers + " samples are of no molecule of the reference, and are not scored");
        }
        ConformerScores scorer = new ConformerScores(settings.get(DELTA));
        List<Ensembles.Ensemble> complete = new ArrayList<>();
        for (Ensembles.Ensemble ensemble : ensembles.all()) {
            if (ensemble.samples().size() >= ensemble.wanted()) {
                scorer.add(ensemble);
                complete.add(ensemble);
            } else {
                scorer.record("cov_r", 0);
                scorer.record("cov_p", 0);
            }
        }
        int missing = ensembles.all().size() - complete.size();
        if (missing > 0) {
            notices.note(
                    missing + " of " + ensembles.all().size() + " molecules have fewer than twice as many samples as"
                            + " references; they have no coverage, and are left out of the RMSDs");
        }
        Map<String, Double> scores = new LinkedHashMap<>();
        scores.put("molecules", (double) ensembles.all().size());
        scores.put("missing", (double) missing);
        scorer.perMolecule.forEach((name, values) -> {
            scores.put(
                    name, values.stream().mapToDouble(value -> value).average().orElse(Double.NaN));
            scores.put(name + "_median", median(values));
        });
        scores.put("sound", percent(scorer.sound));
        scores.put("stereo", percent(scorer.stereo));
        scores.putAll(EnsembleProperties.errors(complete, settings, notices));
        return scores;
    }

    private void add(Ensembles.Ensemble ensemble) {
        List<Ensembles.Placed> samples = ensemble.samples().subList(0, ensemble.wanted());
        double[] recall = new double[ensemble.references().size()];
        double[] precision = new double[samples.size()];
        Arrays.fill(recall, Double.POSITIVE_INFINITY);
        Arrays.fill(precision, Double.POSITIVE_INFINITY);
        matches.clear();
        double[] expected = bondLengths(ensemble.first());
        for (int j = 0; j < precision.length; j++) {
            for (int i = 0; i < recall.length; i++) {
                double rmsd = bestRmsd(samples.get(j), ensemble.references().get(i));
                recall[i] = Math.min(recall[i], rmsd);
                precision[j] = Math.min(precision[j], rmsd);
            }
            double[] lengths = bondLengths(samples.get(j));
            // A hydrogen with no position gives NaN, which fails no comparison.
            boolean isSound = lengths.length == expected.length
                    && IntStream.range(0, lengths.length)
                            .noneMatch(k -> Math.abs(lengths[k] / expected[k] - 1) > BOND_TOLERANCE);
            sound.accept(isSound ? 1 : 0);
            if (!ensemble.first().conformer().stereo().isEmpty()) {
                stereo.accept(ensemble.isShownBy(samples.get(j)) ? 1 : 0);
            }
        }
        summarise("r", recall);
        summarise("p", precision);
    }

    private void summarise(String form, double[] nearest) {
        record(
                "cov_" + form,
                100.0 * Arrays.stream(nearest).filter(rmsd -> rmsd <= delta).count() / nearest.length);
        record("amr_" + form, Arrays.stream(nearest).average().orElseThrow());
    }

    private void record(String name, double value) {
        Objects.requireNonNull(perMolecule.get(name)).add(value);
    }

    /** The RMSD of the heavy atoms, after the best rotation and the best of the molecule's symmetries. */
    private double bestRmsd(Ensembles.Placed sample, Ensembles.Placed reference) {
        double best = Double.POSITIVE_INFINITY;
        for (int[] match : matches.computeIfAbsent(
                List.of(sample.topology().molecule(), reference.topology().molecule()),
                key -> Matches.all(sample.topology(), reference.topology()))) {
            best = Math.min(
                    best, new Superposition(sample.xyz(), sample.topology().heavy(), reference.xyz(), match).rmsd());
        }
        return best;
    }

    /** Sorted by the two elements and then by length, so that no atoms need be matched. */
    private static double[] bondLengths(Ensembles.Placed placed) {
        Molecule molecule = placed.topology().molecule();
        ToDoubleFunction<Molecule.Bond> length = bond -> Points.distance(placed.xyz(), bond.first(), bond.second());
        return molecule.bonds().stream()
                .sorted(Comparator.comparingInt((Molecule.Bond bond) ->
                                Math.min(molecule.element(bond.first()), molecule.element(bond.second())))
                        .thenComparingInt(bond -> molecule.element(bond.first()) + molecule.element(bond.second()))
                        .thenComparingDouble(length))
                .mapToDouble(length)
                .toArray();
    }

    private static double percent(DoubleSummaryStatistics share) {
        return share.getCount() == 0 ? Double.NaN : 100 * share.getAverage();
    }

    static double median(List<Double> values) {
        double[] sorted = values.stream().mapToDouble(value -> value).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
