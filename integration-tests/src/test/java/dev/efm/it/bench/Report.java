package dev.efm.it.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The benchmark's figures, and the ratios between them. */
final class Report {
    static final String OURS = "efm";
    static final String PEAK = "the matrix-multiply peak";

    private final Map<String, Double> figures = new LinkedHashMap<>();
    private final Map<String, Map<String, Map<String, Double>>> tasks = new LinkedHashMap<>();

    void figure(String name, double value) {
        figures.put(name, value);
    }

    /** Adds a task's runners. Ours is set against the matrix-multiply peak, as measured in turns with them. */
    void add(String task, Map<String, Map<String, Double>> rows) {
        double peak = rows.remove(PEAK).get("gflops");
        rows.get(OURS).put("matmul_peak_gflops", peak);
        rows.get(OURS).put("share_of_peak", rows.get(OURS).get("gflops") / peak);
        tasks.put(task, rows);
    }

    /** Returns our rate over that of the fastest runner whose name starts so. */
    private Optional<Double> ratio(String task, String peer) {
        Map<String, Map<String, Double>> rows = tasks.getOrDefault(task, Map.of());
        return rows.entrySet().stream()
                .filter(row -> rows.containsKey(OURS) && row.getKey().startsWith(peer))
                .map(row -> rows.get(OURS).get("rate") / row.getValue().get("rate"))
                .min(Double::compare);
    }

    private Map<String, Double> headline() {
        Map<String, Double> all = new LinkedHashMap<>();
        ratio("molecule train", "pytorch").ifPresent(ratio -> all.put("train_vs_pytorch", ratio));
        ratio("molecule sample", "pytorch").ifPresent(ratio -> all.put("sample_vs_pytorch", ratio));
        all.putAll(figures);
        return all;
    }

    String json() throws IOException {
        Map<String, Object> all = new LinkedHashMap<>(headline());
        all.put("tasks", tasks);
        return new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(all);
    }

    String table() {
        StringBuilder text = new StringBuilder();
        String layout = "%-20s %-18s %10s %9s %12s %8s %11s %8s%n";
        text.append(layout.formatted(
                "task", "runner", "per second", "efm / it", "peak GFLOP/s", "of peak", "latency ms", "peak MB"));
        tasks.forEach((task, rows) -> rows.forEach((runner, row) -> text.append(layout.formatted(
                task,
                runner,
                cell("%.1f", row.get("rate")),
                cell("%.2f", runner.equals(OURS) ? null : ratio(task, runner).orElse(null)),
                cell("%.0f", row.get("matmul_peak_gflops")),
                cell("%.2f", row.get("share_of_peak")),
                cell("%.1f", row.get("latency_ms")),
                cell("%.0f", row.get("peak_mb"))))));
        headline().forEach((name, value) -> text.append(String.format(Locale.ROOT, "%n%s: %.3g", name, value)));
        return text.toString();
    }

    private static String cell(String format, Double value) {
        return value == null ? "" : String.format(Locale.ROOT, format, value);
    }
}
