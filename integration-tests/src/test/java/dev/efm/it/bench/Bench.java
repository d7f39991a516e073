package dev.efm.it.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Measures EFM and its peers, each in a process of its own on all the cores. They take short turns, and the medians
 * count, because a shared machine's speed drifts by a third within a minute.
 */
@Command(name = "bench", mixinStandardHelpOptions = true, description = "Measures EFM against PyTorch and RDKit.")
public final class Bench implements Callable<Integer> {
    private static final String PAPER_SIZE =
            "--set network=defog --set network.layers=9 --set network.width=256 --set network.heads=8"
                    + " --set train.batch=64 --set train.shard=16 --set train.optimizer=adamw";
    private static final List<String> SMALL = List.of(
            "CC(C)COC(C)=O",
            "OCC1CCCCO1",
            "Nc1ccc(O)cc1",
            "CCC(=O)NCC#N",
            "OC1CC2CCC1C2",
            "CC[C@H](O)CCC=O",
            "C/C=C/CC(=O)OC",
            "Cn1cnc(CO)c1",
            "O=C1CCC(CO)N1",
            "CCCCCCCCO",
            "CC1(CO)COC1",
            "N#CC1CC1C(N)=O");

    /** Ibuprofen, lidocaine, propranolol, diazepam, fluoxetine and sulfamethoxazole. */
    private static final List<String> DRUGS = List.of(
            "CC(C)Cc1ccc(cc1)C(C)C(=O)O",
            "CCN(CC)CC(=O)Nc1c(C)cccc1C",
            "CC(C)NCC(O)COc1cccc2ccccc12",
            "CN1C(=O)CN=C(c2ccccc2)c2cc(Cl)ccc12",
            "CNCCC(Oc1ccc(cc1)C(F)(F)F)c1ccccc1",
            "Cc1cc(NS(=O)(=O)c2ccc(N)cc2)no1");

    @Option(names = "--json", description = "Print the figures as JSON.")
    boolean json;

    @Option(names = "--seconds", description = "The length of a turn (default: 2).")
    double seconds = 2;

    @Option(names = "--turns", description = "The turns that each runner takes (default: 5).")
    int turns = 5;

    @Option(names = "--only", split = ",", description = "Some of: ${DEFAULT-VALUE}.")
    List<String> only = List.of("molecule", "paper-size", "text", "conformer", "start-up");

    @Option(names = "--root", hidden = true)
    Path root;

    @Option(names = "--python", hidden = true)
    String python;

    private final int threads = Runtime.getRuntime().availableProcessors();
    private final Report report = new Report();
    private Processes run;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    System.err.println("bench: " + failure.getMessage());
                    return 1;
                })
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        run = new Processes(root, python, threads, seconds);
        if (only.contains("molecule") || only.contains("paper-size")) {
            run.efm("sample qm9 -n 4000 --until-valid --quiet -o molecules.smi");
        }
        if (only.contains("molecule")) {
            String model = run.shipped("qm9");
            train("molecule", "molecule.py", model, "molecules.smi", "--recipe molecule", true);
            sample("molecule", "molecule.py", model, 2048 * threads, 512, true);
        }
        if (only.contains("paper-size")) {
            run.efm("train molecule --data molecules.smi --set train.steps=1 --set train.validation=0 --quiet --force"
                    + " -o paper-size.efm " + PAPER_SIZE);
            train(
                    "paper-size",
                    "molecule.py",
                    "paper-size.efm",
                    "molecules.smi",
                    "--recipe molecule " + PAPER_SIZE,
                    false);
            sample("paper-size", "molecule.py", "paper-size.efm --size 9", 32 * threads, 64, false);
        }
        if (only.contains("text")) {
            String model = run.shipped("lm1b");
            run.efm("sample lm1b -n 400 --steps 1 --quiet -o sentences.txt");
            train("text", "text.py", model, "sentences.txt", "--recipe text", false);
            sample("text", "text.py", model, 128 * threads, 256, false);
        }
        if (only.contains("conformer")) {
            Files.write(Path.of("small.smi"), SMALL);
            Files.write(Path.of("drugs.smi"), DRUGS);
            conformers("qm9-conformers", "small.smi");
            conformers("drug-conformers", "drugs.smi");
        }
        if (only.contains("start-up")) {
            double[] times = new double[turns];
            for (int i = 0; i < times.length; i++) {
                times[i] = run.efm("sample qm9 -n 10 --quiet");
            }
            report.figure("start_up_seconds", Runner.median(Arrays.stream(times)));
        }
        System.out.println(json ? report.json() : report.table());
        return 0;
    }

    /** Both sides train a flow on from one model file, so they have the same network and weights. */
    private void train(String name, String twin, String model, String data, String recipe, boolean dl4j)
            throws IOException, InterruptedException {
        try (Runner check = new Runner(run.peer(twin, "check " + model))) {
            report.figure(
                    name.replace('-', '_') + "_twin_difference", check.answer().get("difference"));
        }
        String task = "train " + model + " --data " + data;
        contest(name + " train", runners(twin, task + " " + recipe, task, dl4j));
    }

    /** Each side is asked for as many samples at once as suits it. */
    private void sample(String name, String twin, String model, int ours, int theirs, boolean dl4j)
            throws IOException, InterruptedException {
        String task = "sample " + model + " --count ";
        Map<String, List<String>> runners = runners(twin, task + ours, task + theirs, false);
        if (dl4j) {
            runners.put("efm on dl4j", run.ours(task + 64 * threads + " --engine dl4j"));
        }
        contest(name + " sample", runners);
    }

    private void conformers(String model, String molecules) throws IOException, InterruptedException {
        String task = "--given " + molecules + " --count 20";
        Map<String, List<String>> runners = new LinkedHashMap<>();
        runners.put(Report.OURS, run.ours("sample " + model + " " + task));
        runners.put("rdkit etkdg", run.peer("etkdg.py", task));
        contest(model, runners);
    }

    private Map<String, List<String>> runners(String twin, String ours, String theirs, boolean dl4j) {
        Map<String, List<String>> runners = new LinkedHashMap<>();
        runners.put(Report.OURS, run.ours(ours));
        runners.put("pytorch eager", run.peer(twin, theirs));
        runners.put("pytorch compiled", run.peer(twin, theirs + " --compile"));
        if (dl4j) {
            runners.put("efm on dl4j", run.ours(ours + " --engine dl4j"));
        }
        return runners;
    }

    private void contest(String task, Map<String, List<String>> commands) throws IOException, InterruptedException {
        commands.put(Report.PEAK, run.ours("peak"));
        Map<String, Runner> runners = new LinkedHashMap<>();
        try {
            for (Map.Entry<String, List<String>> command : commands.entrySet()) {
                System.err.println(task + ": warming up " + command.getKey());
                Runner runner = new Runner(command.getValue());
                runners.put(command.getKey(), runner);
                runner.answer();
            }
            for (int turn = 0; turn < turns; turn++) {
                for (Runner runner : runners.values()) {
                    runner.turn();
                }
            }
            Map<String, Map<String, Double>> rows = new LinkedHashMap<>();
            for (Map.Entry<String, Runner> runner : runners.entrySet()) {
                rows.put(runner.getKey(), runner.getValue().finish());
            }
            report.add(task, rows);
        } finally {
            runners.values().forEach(Runner::close);
        }
    }
}
