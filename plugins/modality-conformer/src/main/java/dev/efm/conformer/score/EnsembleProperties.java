package dev.efm.conformer.score;

import dev.efm.api.Notices;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The paper's ensemble properties (Shi et al., 2021): the median error over molecules of five energies, in eV. */
final class EnsembleProperties {
    private static final Setting<Integer> MOLECULES = Setting.integer(
            "conformer.properties",
            0,
            0,
            1_000_000,
            "How many molecules get their energies and HOMO-LUMO gaps compared, through Psi4; the paper takes 30.");
    private static final Setting<Integer> CONFORMERS = Setting.integer(
            "conformer.property-samples", 50, 1, 1_000_000, "The most samples of a molecule that go to Psi4.");
    private static final Setting<String> METHOD =
            Setting.text("conformer.property-method", "scf/cc-pvdz", "Psi4's method and basis set, as METHOD/BASIS.");
    static final List<Setting<?>> SETTINGS = List.of(MOLECULES, CONFORMERS, METHOD);

    private static final List<String> NAMES = List.of("energy_mean", "energy_min", "gap_mean", "gap_min", "gap_max");

    private EnsembleProperties() {}

    /** Returns the errors on the first molecules, or nothing if none are asked for. */
    static Map<String, Double> errors(List<Ensembles.Ensemble> ensembles, Settings settings, Notices notices) {
        if (settings.get(MOLECULES) == 0) {
            return Map.of();
        }
        Psi4 psi4 = new Psi4(Psi4.COMMAND, settings.get(METHOD));
        List<double[]> errors = new ArrayList<>();
        for (Ensembles.Ensemble ensemble : ensembles.subList(0, Math.min(ensembles.size(), settings.get(MOLECULES)))) {
            List<Ensembles.Placed> samples = ensemble.samples();
            double[] real = summarise(psi4, ensemble.references(), notices);
            double[] drawn =
                    summarise(psi4, samples.subList(0, Math.min(samples.size(), settings.get(CONFORMERS))), notices);
            if (real.length > 0 && drawn.length > 0) {
                errors.add(IntStream.range(0, real.length)
                        .mapToDouble(k -> Math.abs(real[k] - drawn[k]))
                        .toArray());
            }
        }
        Map<String, Double> scores = new LinkedHashMap<>();
        scores.put("computed", (double) errors.size());
        for (int k = 0; k < NAMES.size(); k++) {
            int property = k;
            scores.put(
                    NAMES.get(k),
                    ConformerScores.median(
                            errors.stream().map(error -> error[property]).toList()));
        }
        return scores;
    }

    /** Returns the values of {@link #NAMES}, or none if Psi4 finished no conformer. */
    private static double[] summarise(Psi4 psi4, List<Ensembles.Placed> conformers, Notices notices) {
        List<Psi4.Levels> levels =
                psi4.run(conformers.stream().map(Ensembles.Placed::conformer).toList(), notices);
        DoubleSummaryStatistics energy =
                levels.stream().mapToDouble(Psi4.Levels::energy).summaryStatistics();
        DoubleSummaryStatistics gap =
                levels.stream().mapToDouble(Psi4.Levels::gap).summaryStatistics();
        return levels.isEmpty()
                ? new double[0]
                : new double[] {energy.getAverage(), energy.getMin(), gap.getAverage(), gap.getMin(), gap.getMax()};
    }
}
