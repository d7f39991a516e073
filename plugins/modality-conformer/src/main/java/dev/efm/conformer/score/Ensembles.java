package dev.efm.conformer.score;

import dev.efm.conformer.structure.Conformer;
import dev.efm.conformer.structure.Matches;
import dev.efm.conformer.structure.Points;
import dev.efm.conformer.structure.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Internal: groups reference conformers by the stereoisomer that they show, and deals samples to those groups. */
public final class Ensembles {
    private static final int SAMPLES_PER_REFERENCE = 2;

    private final List<Ensemble> all = new ArrayList<>();
    private final Map<Long, List<Ensemble>> byConstitution = new HashMap<>();

    /** A conformer with its topology, and with the mean of its heavy atoms at the origin. */
    record Placed(Conformer conformer, Topology topology, float[] xyz) {
        static Placed of(Conformer conformer) {
            Topology topology = new Topology(conformer.molecule());
            float[] xyz = conformer.requirePositions();
            Points.shift(xyz, IntStream.range(0, topology.size()).toArray(), Points.centre(xyz, topology.heavy()), -1);
            return new Placed(conformer, topology, xyz);
        }
    }

    /** The references of one stereoisomer, and the samples that are scored against them. */
    record Ensemble(String name, List<Placed> references, List<Placed> samples) {
        Placed first() {
            return references.get(0);
        }

        int wanted() {
            return SAMPLES_PER_REFERENCE * references.size();
        }

        boolean isShownBy(Placed other) {
            return Matches.shows(first().topology(), first().conformer().stereo(), other.topology(), other.xyz());
        }
    }

    /** Groups references, all of which must have positions. */
    public Ensembles(List<Conformer> references) {
        for (Conformer reference : references) {
            Placed placed = Placed.of(reference);
            List<Ensemble> isomers =
                    byConstitution.computeIfAbsent(Matches.constitution(placed.topology()), key -> new ArrayList<>());
            Ensemble ensemble = isomers.stream()
                    .filter(known -> known.isShownBy(placed))
                    .findFirst()
                    .orElse(null);
            if (ensemble == null) {
                ensemble = new Ensemble("reference ensemble " + (all.size() + 1), new ArrayList<>(), new ArrayList<>());
                isomers.add(ensemble);
                all.add(ensemble);
            }
            ensemble.references().add(placed);
        }
    }

    /** Returns each ensemble's molecule twice for each of its references, under a title that {@link #deal} knows. */
    public List<Conformer> prompts() {
        List<Conformer> prompts = new ArrayList<>();
        for (Ensemble ensemble : all) {
            Conformer first = ensemble.first().conformer();
            Conformer.Label label =
                    new Conformer.Label(ensemble.name(), first.label().place(), List.of(), false, false);
            prompts.addAll(Collections.nCopies(
                    ensemble.wanted(), new Conformer(label, first.molecule(), first.stereo(), new float[0])));
        }
        return prompts;
    }

    /**
     * Deals each sample to an ensemble of its molecule. Samples of one molecule that share a title were drawn for one
     * request, so they stay together even if some came out as another isomer. Untitled ones go by the isomer shown.
     *
     * @return how many are of no molecule of the reference
     */
    int deal(List<Conformer> samples) {
        record Request(long constitution, String title, int untitled) {}
        Map<Request, List<Placed>> requests = new LinkedHashMap<>();
        for (int k = 0; k < samples.size(); k++) {
            Placed placed = Placed.of(samples.get(k));
            String title = samples.get(k).title();
            requests.computeIfAbsent(
                            new Request(Matches.constitution(placed.topology()), title, title.isEmpty() ? k : 0),
                            key -> new ArrayList<>())
                    .add(placed);
        }
        int strangers = 0;
        for (Map.Entry<Request, List<Placed>> request : requests.entrySet()) {
            List<Ensemble> isomers = byConstitution.get(request.getKey().constitution());
            if (isomers == null) {
                strangers += request.getValue().size();
            } else {
                deal(request.getKey().title(), request.getValue(), isomers);
            }
        }
        return strangers;
    }

    private static void deal(String title, List<Placed> samples, List<Ensemble> isomers) {
        List<Ensemble> named = isomers.stream()
                .filter(ensemble -> ensemble.name().equals(title))
                .toList();
        if (named.isEmpty()) {
            named = isomers.stream()
                    .filter(ensemble -> ensemble.first().conformer().title().equals(title))
                    .toList();
        }
        if (named.size() > 1) {
            // The reference has several isomers under this one title, so the title does not tell the request.
            List<Ensemble> sharing = named;
            samples.forEach(
                    sample -> likeliest(sharing, List.of(sample)).samples().add(sample));
        } else {
            likeliest(named.isEmpty() ? isomers : named, samples).samples().addAll(samples);
        }
    }

    private static Ensemble likeliest(List<Ensemble> isomers, List<Placed> samples) {
        return Collections.max(
                isomers,
                Comparator.comparingLong((Ensemble ensemble) ->
                                samples.stream().filter(ensemble::isShownBy).count())
                        .thenComparing(ensemble -> ensemble.samples().size() < ensemble.wanted()));
    }

    List<Ensemble> all() {
        return all;
    }
}
