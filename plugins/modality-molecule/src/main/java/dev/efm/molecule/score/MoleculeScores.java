package dev.efm.molecule.score;

import dev.efm.api.Notices;
import dev.efm.api.UserException;
import dev.efm.api.data.Evaluation;
import dev.efm.api.settings.Setting;
import dev.efm.api.settings.Settings;
import dev.efm.chemistry.Containers;
import dev.efm.chemistry.graph.MolecularGraph;
import dev.efm.chemistry.graph.Sanitizer;
import dev.efm.chemistry.smiles.SmilesWriter;
import dev.efm.sdk.metric.Sizes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.openscience.cdk.interfaces.IAtomContainer;

/**
 * Internal: the scores of {@code efm evaluate}. As in the paper, a graph in several pieces is valid, and its largest
 * piece stands for it in uniqueness, novelty and FCD.
 */
public final class MoleculeScores {
    /** The ChemNet file, without which there is no FCD. */
    public static final Setting<String> CHEMNET = Setting.text(
            "molecule.chemnet", "", "ChemNet as an ONNX file, from tools/convert_chemnet.py. It adds FCD.");

    private MoleculeScores() {}

    /** The valid molecules of a set. */
    private record Census(List<String> smiles, int connected, List<Integer> sizes) {
        static Census of(List<IAtomContainer> molecules) {
            List<String> smiles = new ArrayList<>();
            int connected = 0;
            List<Integer> sizes = new ArrayList<>();
            for (IAtomContainer molecule : molecules) {
                MolecularGraph graph = Containers.graph(molecule);
                if (Sanitizer.fault(graph).isEmpty()) {
                    List<int[]> pieces = graph.fragments();
                    connected += pieces.size() == 1 ? 1 : 0;
                    sizes.add(graph.size());
                    smiles.add(largest(graph, pieces));
                }
            }

            return new Census(smiles, connected, sizes);
        }

        /** Of equally large pieces, takes the one that a SMILES file lists first. */
        private static String largest(MolecularGraph graph, List<int[]> pieces) {
            int most = pieces.stream().mapToInt(piece -> piece.length).max().orElseThrow();
            return pieces.stream()
                    .filter(piece -> piece.length == most)
                    .map(piece -> SmilesWriter.write(graph.select(piece)))
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }

    /** Returns asked, valid, connected, unique, size_tv, novel and fcd, less those that cannot be worked out. */
    public static Map<String, Double> of(Evaluation<IAtomContainer> evaluation, Settings settings, Notices notices) {
        Census samples = Census.of(evaluation.samples());
        Census reference = Census.of(evaluation.reference());
        if (evaluation.asked() == 0 || reference.smiles().isEmpty()) {
            throw new UserException("scoring needs at least one sample and one valid reference molecule");
        }
        Map<String, Double> scores = new LinkedHashMap<>();
        scores.put("asked", (double) evaluation.asked());
        scores.put("valid", 100.0 * samples.smiles().size() / evaluation.asked());
        scores.put("connected", 100.0 * samples.connected() / evaluation.asked());
        if (samples.smiles().isEmpty()) {
            notices.note("no sample is valid, so there are no other scores");
            return scores;
        }
        Set<String> distinct = new HashSet<>(samples.smiles());
        scores.put("unique", 100.0 * distinct.size() / samples.smiles().size());
        scores.put("size_tv", Sizes.distance(samples.sizes(), reference.sizes(), Integer::intValue));
        if (!evaluation.training().isEmpty()) {
            Set<String> known = new HashSet<>(Census.of(evaluation.training()).smiles());
            long novel =
                    distinct.stream().filter(smiles -> !known.contains(smiles)).count();
            scores.put("novel", 100.0 * novel / distinct.size());
        }
        fcd(samples.smiles(), reference.smiles(), settings.get(CHEMNET), notices)
                .ifPresent(distance -> scores.put("fcd", distance));
        return scores;
    }

    private static OptionalDouble fcd(List<String> samples, List<String> reference, String file, Notices notices) {
        if (file.isEmpty()) {
            notices.note("for FCD, make chemnet.onnx with tools/convert_chemnet.py and add --set " + CHEMNET.key()
                    + "=chemnet.onnx");
            return OptionalDouble.empty();
        }
        if (Math.min(samples.size(), reference.size()) < 2) {
            notices.note("FCD needs at least two valid samples and two reference molecules");
            return OptionalDouble.empty();
        }
        try (ChemNet network = ChemNet.open(file)) {
            Gaussian generated = Gaussian.fit(network.activations(samples));
            return OptionalDouble.of(generated.frechetDistance(Gaussian.fit(network.activations(reference))));
        }
    }
}
